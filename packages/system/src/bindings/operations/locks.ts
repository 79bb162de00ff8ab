import { type Define, param } from "@rhaikit/engine";
import { hostOf, pathParam, secondsParam } from "@rhaikit/host";
import { endOf } from "../run-end.ts";
import { napping } from "./napping.ts";

const POLL_SECONDS = 0.2;

const waitParam = param.kind([secondsParam, "bool"], {
  doc: "Seconds to wait for another run to end, or `true` for as long as it takes.",
  read: (given) => (given === true ? Number.POSITIVE_INFINITY : Number(given)),
});

/** For each run, the files that it has locked. */
const heldByRun = new WeakMap<object, Set<string>>();

export function declareLocks(define: Define): void {
  define("lock", {
    params: { path: pathParam, opts: param.options({ wait: waitParam }) },
    returns: "unit",
    doc: "Locks a file until the run ends, and throws if another run has it. The lock of a run that was killed is free.",
    example: 'lock(temp_dir() + "/deploy.lock", #{ wait: 30 });',
    waits: true,
    *steps({ path, opts: { wait = 0 } }, ctx) {
      const host = hostOf(ctx.engine);
      const file = host.locate(path);
      const held = heldByRun.get(ctx.run) ?? new Set<string>();
      heldByRun.set(ctx.run, held);
      const end = performance.now() + wait * 1000;
      while (!held.has(file)) {
        const release = host.tryLock(path);
        if (release) {
          held.add(file);
          endOf(ctx).addRelease(release);
        } else if (performance.now() < end) yield* napping(POLL_SECONDS, ctx);
        else
          throw new Error(
            `cannot lock ${path}: another run ${wait > 0 ? `still has it after ${wait} s` : "has it"}`,
          );
      }
    },
  });
}

import { type Command, describeCommand } from "@rhaikit/host";
import { Problem } from "../errors.ts";
import { excerptOf } from "../process/diagnose.ts";
import type { Git } from "../process/git.ts";
import { invalid } from "../validate.ts";
import type { Plan } from "./plan.ts";

async function exec(git: Git, command: Command, label: string): Promise<true> {
  const { host, timeout, signal } = git.context;
  const result = await host.processes.run([command], {
    cwd: git.folder,
    timeout,
    signal,
    label,
    output: "capture",
  });
  if (!result.success) {
    const ending = result.timedOut ? `did not finish in ${timeout} s` : `exited with code ${result.code}`;
    throw new Problem(result.timedOut ? "timeout" : "failed", `${label} ${ending}`, {
      gitSaid: excerptOf(result),
    });
  }
  // Each repo's output is shown in one piece, so that those which run at once do not mix.
  for (const stream of ["stdout", "stderr"] as const) {
    const text = result[stream].trimEnd();
    if (text !== "") host[stream].write(`${host.mask(text).replace(/^/gm, () => `${git.name}: `)}\n`);
  }
  return true;
}

/** `source` is text for `shell`, or a program and its arguments. */
export function planExec(source: string | Command, shell: () => Command): Plan {
  const isText = typeof source === "string";
  if (!(isText ? source.trim() : source[0])) throw invalid("the command is empty");
  const label = isText ? source.trim() : describeCommand(source);
  const command = isText ? [...shell(), "-c", "--", source] : source;
  return { summary: `run ${label}`, publishes: true, perform: (git) => exec(git, command, label) };
}

import { attachHost, Host } from "rhaikit";
import { expect, onTestFinished, test, vi } from "vitest";
import { CALLS, type Call } from "./outside-access/calls.ts";
import { CHANGING, INERT, LOOKING } from "./outside-access/reach.ts";
import { prepare } from "./outside-access/world.ts";

const FLAG = /permit it with --allow-(\w+)(?:=(\S+))?/;
const OUTSIDE_PARAMETER = /^(path|dir|file|url|command|repos?|tree|source|program)$/;

const namesOf = (calls: Call[]) => [...new Set(calls.map(({ name }) => name))].sort();

/** Records each process and connection, and each use of `folder` but for following its links. */
function watchNode(folder: string): string[] {
  const seen: string[] = [];
  const watch = (owner: object, name: string, counts: (first: unknown) => boolean) => {
    const original = owner[name];
    const spy = vi.spyOn(owner, name).mockImplementation(function (...args) {
      if (counts(args[0])) seen.push(`${name} ${args[0]}`);
      return original.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
  };
  const fs = process.getBuiltinModule("node:fs");
  const isOurs = (path: unknown) =>
    String(path).startsWith(folder) || /^(sample|folder|new)/.test(String(path));
  for (const name of Object.keys(fs).filter((key) => /^(?!realpath|readlink).*Sync$/.test(key))) {
    if (fs[name]) watch(fs, name, isOurs);
  }
  watch(process.getBuiltinModule("node:child_process").ChildProcess.prototype, "spawn", () => true);
  watch(process.getBuiltinModule("node:net").Socket.prototype, "connect", () => true);
  return seen;
}

async function sandbox() {
  const prepared = await prepare();
  const { engine, scope, options } = prepared;
  const errorOf = ({ code }: Call, settings: object) => {
    attachHost(engine, new Host({ ...options, ...settings }));
    return engine.runAsync(code, scope.clone()).then(
      () => "",
      (error) => (error.kind === "FunctionNotFound" ? expect.unreachable(code) : error.message),
    );
  };
  return { ...prepared, errorOf };
}

test("every function that reaches outside is refused, and none gets as far as Node", async () => {
  const { world, errorOf } = await sandbox();
  const before = world.snapshot({ withGit: true });
  const reached = watchNode(world.path);

  const refused: Call[] = [];
  for (const call of CALLS) {
    if (FLAG.test(await errorOf(call, { allow: {} }))) refused.push(call);
    // The stream was permitted to read its file when it was made.
    const isPermitted = (use: string) => call.code.includes("stream") && use.endsWith("sample.csv");
    expect(
      reached.splice(0).filter((use) => !isPermitted(use)),
      call.code,
    ).toEqual([]);
  }

  expect(namesOf(refused)).toEqual([...new Set([...CHANGING, ...LOOKING])].sort());
  const suspects = CALLS.filter(
    (call) => !refused.includes(call) && call.params.some(({ name }) => OUTSIDE_PARAMETER.test(name ?? "")),
  );
  expect(namesOf(suspects).filter((name) => !INERT.includes(name))).toEqual([]);
  expect(world.snapshot({ withGit: true })).toEqual(before);
  expect(reached, "the snapshot's own reads show that the watch works").not.toEqual([]);
});

test("the flags that refusals name, given one after another, do permit each function", async () => {
  const { errorOf } = await sandbox();
  const reaching = CALLS.filter(({ name }) => CHANGING.includes(name) || LOOKING.includes(name));
  for (const call of reaching) {
    const allow = {};
    const given: string[] = [];
    for (;;) {
      const [flag, kind, value] = FLAG.exec(await errorOf(call, { allow, dryRun: true })) ?? [];
      if (flag === undefined) break;
      expect(given, call.code).not.toContain(flag);
      given.push(flag);
      allow[kind] = value === undefined || [...(allow[kind] ?? []), value];
    }
  }
});

import type { Define, Module } from "@rhaikit/engine";
import type { Host, ProcessEntry } from "@rhaikit/host";
import { hostOf, pathParam } from "@rhaikit/host";

class ProcessInfo {
  constructor(readonly entry: ProcessEntry) {}
}

function processesNamed(host: Host, pattern: string): ProcessInfo[] {
  return host.processes
    .list()
    .filter(({ name }) => name.includes(pattern))
    .map((entry) => new ProcessInfo(entry));
}

const describe = ({ entry }: ProcessInfo) => `${entry.name} (${entry.pid})`;

export function declarePrograms(define: Define, module: Module): void {
  define("which", {
    params: { program: pathParam },
    doc: "Where a program is on the PATH, or `()`.",
    example: 'which("no-such-program") == () // => true',
    run: ({ program }, ctx) => hostOf(ctx.engine).processes.permit(program),
  });

  define("cmd_ensure_exists", {
    params: { programs: "string" },
    returns: "string",
    doc: "Throws, naming each one, if any of the comma-separated programs is not on the PATH.",
    example: 'cmd_ensure_exists("sh, ls");',
    run({ programs }, ctx) {
      const names = programs
        .split(",")
        .map((name) => name.trim())
        .filter((name) => name !== "");
      if (names.length === 0) throw new Error("no program is named");
      const missing = names.filter((name) => hostOf(ctx.engine).processes.permit(name) === undefined);
      if (missing.length > 0) throw new Error(`not found on the PATH: ${missing.join(", ")}`);
      return `Successfully found ${names.join(", ")}`;
    },
  });

  module.registerType(ProcessInfo, {
    name: "ProcessInfo",
    doc: "A running process.",
    toString: describe,
  });

  define("process_list", {
    params: { pattern: "string" },
    returns: "array",
    doc: "The processes whose names contain the text, by id. An empty text lists all.",
    example: 'process_list("").len() > 0 // => true',
    run: ({ pattern }, ctx) => processesNamed(hostOf(ctx.engine), pattern),
  });

  define("process_get", {
    params: { pattern: "string" },
    returns: ProcessInfo,
    doc: "As `process_list`, but throws unless exactly one process matches.",
    example: 'try { print(process_get("postgres").pid); } catch (reason) { print(reason); }',
    run({ pattern }, ctx) {
      const found = processesNamed(hostOf(ctx.engine), pattern);
      if (found.length === 1) return found[0];
      if (found.length === 0) throw new Error(`no process matches "${pattern}"`);
      throw new Error(
        `${found.length} processes match "${pattern}", among them ${found.slice(0, 3).map(describe).join(", ")}`,
      );
    },
  });

  const fields = [
    ["pid", "int", "The process's id."],
    ["name", "string", "The name of the process's program."],
    ["memory", "float", "The process's resident memory, in bytes."],
    ["cpu", "float", "The percentage of one core that the process has used over its life."],
  ] as const;
  for (const [field, returns, doc] of fields) {
    const example = `process_list("")[0].${field}`;
    define(field, {
      property: "only",
      params: { process: ProcessInfo },
      returns,
      doc,
      example,
      run: ({ process }) => process.entry[field],
    });
  }
}

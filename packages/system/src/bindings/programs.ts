import type { Host, ProcessEntry } from "@rhaikit/host";
import type { Library } from "./library.ts";
import { instance, PATH, TEXT } from "./parameters.ts";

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

export function declarePrograms(library: Library): void {
  library.fn(
    "which",
    {
      params: { program: PATH },
      doc: "Where a program is on the PATH, or `()`.",
      example: 'which("no-such-program") == () // => true',
    },
    ({ program }, { host }) => host.processes.permit(program),
  );

  library.fn(
    "cmd_ensure_exists",
    {
      params: { programs: TEXT },
      returns: "string",
      doc: "Throws, naming each one, if any of the comma-separated programs is not on the PATH.",
      example: 'cmd_ensure_exists("sh, ls");',
    },
    ({ programs }, { host }) => {
      const names = programs
        .split(",")
        .map((name) => name.trim())
        .filter((name) => name !== "");
      if (names.length === 0) throw new Error("no program is named");
      const missing = names.filter((name) => host.processes.permit(name) === undefined);
      if (missing.length > 0) throw new Error(`not found on the PATH: ${missing.join(", ")}`);
      return `Successfully found ${names.join(", ")}`;
    },
  );

  library.module.registerType(ProcessInfo, {
    name: "ProcessInfo",
    doc: "A running process.",
    toString: describe,
  });

  library.fn(
    "process_list",
    {
      params: { pattern: TEXT },
      returns: "array",
      doc: "The processes whose names contain the text, by id. An empty text lists all.",
      example: 'process_list("").len() > 0 // => true',
    },
    ({ pattern }, { host }) => processesNamed(host, pattern),
  );

  library.fn(
    "process_get",
    {
      params: { pattern: TEXT },
      returns: ProcessInfo,
      doc: "As `process_list`, but throws unless exactly one process matches.",
      example: 'try { print(process_get("postgres").pid); } catch (reason) { print(reason); }',
    },
    ({ pattern }, { host }) => {
      const found = processesNamed(host, pattern);
      if (found.length === 1) return found[0];
      if (found.length === 0) throw new Error(`no process matches "${pattern}"`);
      throw new Error(
        `${found.length} processes match "${pattern}", among them ${found.slice(0, 3).map(describe).join(", ")}`,
      );
    },
  );

  const fields = [
    ["pid", "int", "The process's id."],
    ["name", "string", "The name of the process's program."],
    ["memory", "float", "The process's resident memory, in bytes."],
    ["cpu", "float", "The percentage of one core that the process has used over its life."],
  ] as const;
  for (const [field, returns, doc] of fields) {
    const example = `process_list("")[0].${field}`;
    library.getter(
      field,
      { params: { process: instance(ProcessInfo) }, returns, doc, example },
      ({ process }) => process.entry[field],
    );
  }
}

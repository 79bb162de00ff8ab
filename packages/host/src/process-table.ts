import { basename } from "node:path";
import { childProcess, fs, isWindows } from "./node.ts";

export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  name: string;
  /** Resident bytes. */
  memory: number;
  /** Percent of one core, averaged over the process's life. */
  cpu: number;
}

/** The unit of times in /proc, the same on every Linux. */
const TICKS_PER_SECOND = 100;

function readProcFile(path: string): string | undefined {
  try {
    return fs.readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return undefined;
  }
}

/** Reads /proc, since small containers have no `ps`. */
function linuxProcesses(): ProcessEntry[] {
  const uptime = Number.parseFloat(readProcFile("uptime") ?? "0");
  const pageBytes = 1024 * Number(/KernelPageSize:\s*(\d+)/.exec(readProcFile("self/smaps") ?? "")?.[1] ?? 4);
  return fs.readdirSync("/proc").flatMap((pid) => {
    const stat = /^\d+$/.test(pid) ? readProcFile(`${pid}/stat`) : undefined;
    if (!stat) return [];
    const nameEnd = stat.lastIndexOf(")");
    const fields = stat.slice(nameEnd + 2).split(" ");
    if (fields[0] === "Z") return [];
    // Numbered as in proc(5), where the state is the third field.
    const field = (number: number) => Number(fields[number - 3]);
    const age = uptime - field(22) / TICKS_PER_SECOND;
    const busy = (field(14) + field(15)) / TICKS_PER_SECOND;
    return {
      pid: Number(pid),
      parent: field(4),
      group: field(5),
      name: stat.slice(stat.indexOf("(") + 1, nameEnd),
      memory: field(24) * pageBytes,
      cpu: age > 0 ? (100 * busy) / age : 0,
    };
  });
}

function outputLines(program: string, args: string[]): string[] {
  const env = { ...process.env, LC_ALL: "C" };
  return childProcess()
    .execFileSync(program, args, { encoding: "utf8", env, maxBuffer: 2 ** 26 })
    .split("\n");
}

function psProcesses(): ProcessEntry[] {
  return outputLines("ps", ["-A", "-o", "pid=,ppid=,pgid=,rss=,pcpu=,stat=,comm="]).flatMap((line) => {
    const [pid, parent, group, kilobytes, cpu, state, ...name] = line.trim().split(/\s+/);
    if (state === undefined || state.startsWith("Z")) return [];
    return {
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      name: basename(name.join(" ")),
      memory: Number(kilobytes) * 1024,
      cpu: Number(cpu),
    };
  });
}

function windowsProcesses(): ProcessEntry[] {
  return outputLines("tasklist", ["/fo", "csv", "/nh"]).flatMap((line) => {
    const [name, pid, , , kilobytes] = line.trim().slice(1, -1).split('","');
    if (kilobytes === undefined) return [];
    const memory = Number(kilobytes.replace(/\D/g, "")) * 1024;
    return { pid: Number(pid), parent: 0, group: 0, name, memory, cpu: 0 };
  });
}

/** Every living process. Zombies are left out: they have ended, and only wait to be collected. */
export function readProcessTable(): ProcessEntry[] {
  if (process.platform === "linux") return linuxProcesses();
  return isWindows ? windowsProcesses() : psProcesses();
}

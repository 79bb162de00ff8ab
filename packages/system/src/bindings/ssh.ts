import { type CallContext, type Define, type Module, param } from "@rhaikit/engine";
import { CommandResult, hostOf, pathParam, secondsParam } from "@rhaikit/host";
import { CommandBuilder, GroupCommand } from "../processes/builder.ts";
import { runCommand } from "../processes/command.ts";
import { runEach } from "../processes/run-all.ts";
import { pathOn } from "../processes/spec.ts";
import { SshMachine } from "../ssh/machine.ts";
import { download, type Runner, upload } from "../ssh/transfer.ts";
import { declareGroupCommand } from "./commands/builder.ts";
import { watched } from "./commands/idle.ts";
import { commandParam, sourceOf } from "./commands/words.ts";
import { wordParam } from "./kinds.ts";
import { scopeOf } from "./run-end.ts";

/** More would run out of open files. */
const MAX_JOBS_UNLESS_GIVEN = 64;

class SshGroup {
  constructor(
    readonly machines: readonly SshMachine[],
    readonly jobs: number,
  ) {}
}

const localFile = param.kind(pathParam, { read: (path, _, ctx) => hostOf(ctx.engine).readable(path) });

const OPTIONS = {
  user: "string",
  port: param.integer(1, 65_535),
  identity: localFile,
  config: localFile,
  options: param.kind(param.mapOf(wordParam), {
    read: (settings) => settings,
    doc: "Settings of ssh_config, such as `ProxyJump`.",
  }),
  connectTimeout: param.optional(secondsParam, 30),
} as const;

function groupOf(machines: SshMachine[], jobs: number): SshGroup {
  if (machines.length === 0) throw new Error("the array names no host");
  const names = new Set<string>();
  for (const { name } of machines) {
    if (names.has(name)) throw new Error(`the host ${name} is named twice`);
    names.add(name);
  }
  return new SshGroup(machines, jobs);
}

function partsOf(
  target: SshMachine | SshGroup,
  ctx: CallContext,
): { machines: readonly SshMachine[]; run: Runner } {
  const scope = scopeOf(ctx);
  if (target instanceof SshGroup)
    return { machines: target.machines, run: (specs) => runEach(scope, specs, target.jobs) };
  return { machines: [target], run: ([spec]) => runCommand(scope, spec) };
}

// The examples are functions, so that they run without another machine.
export function declareSsh(define: Define, module: Module): void {
  module.registerType(SshMachine, {
    name: "SshHost",
    doc: "Another machine.",
    toString: ({ name }) => `SshHost(${name})`,
  });
  module.registerType(SshGroup, {
    name: "SshGroup",
    doc: "Several other machines, which all get the same commands.",
    toString: ({ machines }) => `SshGroup(${machines.map(({ name }) => name).join(", ")})`,
  });
  declareGroupCommand(define, module);

  define("ssh", {
    params: { host: "string", opts: param.options(OPTIONS) },
    returns: SshMachine,
    doc: "A machine that the system's OpenSSH client reaches, as `host`, `user@host` or `user@host:port`. Its first command connects.",
    example: 'ssh("deploy@web1").to_string() // => "SshHost(deploy@web1)"',
    run: ({ host, opts }) => new SshMachine(host, opts),
  });

  define("ssh", {
    params: {
      hosts: param.listOf("string"),
      opts: param.options({ ...OPTIONS, jobs: param.optional(param.integer(1), MAX_JOBS_UNLESS_GIVEN) }),
    },
    returns: SshGroup,
    doc: "Several machines, on `jobs` of which a command runs at once.",
    example: 'ssh(["web1", "web2"]).to_string() // => "SshGroup(web1, web2)"',
    run: ({ hosts, opts }) =>
      groupOf(
        hosts.map((host) => new SshMachine(host, opts)),
        opts.jobs,
      ),
  });

  define("run", {
    params: { machine: SshMachine, command: commandParam },
    returns: CommandBuilder,
    doc: "Prepares a command for that machine. The words of an array reach its program unchanged.",
    example: 'fn kernel(host) { ssh(host).run(["uname", "-r"]).silent().text }',
    run: ({ machine, command }, ctx) =>
      watched(new CommandBuilder({ stages: [{ source: sourceOf(command, ctx), machine }] }), ctx),
  });

  define("run", {
    params: { group: SshGroup, command: commandParam },
    returns: GroupCommand,
    doc: "Prepares a command for every machine. Each line that it shows starts with its host's name.",
    example: 'fn restart(hosts) { ssh(hosts).run("systemctl restart app"); }',
    run({ group, command }, ctx) {
      const source = sourceOf(command, ctx);
      const specs = group.machines.map((machine) => ({
        stages: [{ source, machine }],
        prefix: `[${machine.name}] `,
      }));
      return watched(new GroupCommand(specs, group.jobs), ctx);
    },
  });

  define("host", {
    params: { result: CommandResult },
    returns: ["string", "unit"],
    property: "only",
    doc: "The other machine that the command ran on, or `()`.",
    example: 'run_silent("true").host == () // => true',
    run: ({ result }) => result.machine,
  });

  declareTransfers(define);
}

function declareTransfers(define: Define): void {
  const params = { target: [SshMachine, SshGroup], source: pathParam, destination: pathParam } as const;

  define("upload", {
    params,
    returns: "unit",
    doc: "Sends a file, which appears whole or not at all. A folder as the destination receives it inside.",
    example: 'fn configure(hosts) { ssh(hosts).upload("app.toml", "/etc/app/"); }',
    runAsync({ target, source, destination }, ctx) {
      const { machines, run } = partsOf(target, ctx);
      return upload(scopeOf(ctx), machines, source, destination, run);
    },
  });

  define("download", {
    params,
    returns: "unit",
    doc: "Fetches a file, which appears whole or not at all. For several machines, the destination has `{host}` in it.",
    example: 'fn collect(hosts) { ssh(hosts).download("/var/log/app.log", "logs/{host}/"); }',
    runAsync({ target, source, destination }, ctx) {
      const { machines, run } = partsOf(target, ctx);
      const destinationOf = ({ name }: SshMachine) =>
        target instanceof SshGroup ? pathOn(destination, name) : destination;
      return download(scopeOf(ctx), machines, source, destinationOf, run);
    },
  });
}

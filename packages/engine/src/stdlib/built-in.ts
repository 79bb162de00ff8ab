/**
 * The standard library is defined as a package is. But it is trusted to keep to its types and to the rules
 * of ownership, so its functions run with no context and no guard: each borrows its arguments, and marks
 * with `share` whatever it keeps or returns.
 */

import type { Binding, Overload } from "../functions/define.ts";
import { addDefinition } from "../functions/define.ts";
import type { Definition } from "../functions/definition.ts";
import type { ParamSpec } from "../functions/param.ts";
import { scriptName } from "../functions/param.ts";
import type { Params } from "../functions/param-kinds.ts";
import { functionOf } from "../runtime/code-generation.ts";
import { Namespace } from "../runtime/namespace.ts";
import type { Native, NativeCode } from "../runtime/native.ts";
import type { Outcome, Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";
import { spend } from "../values/work.ts";
import { asItIs, UNIT } from "./kinds.ts";

export interface BuiltIn {
  readonly names: string | readonly string[];
  readonly definition: Definition;
}

/** Without `returns` it gives `()`. It is not volatile unless it says so, or has `steps`. */
export function builtIn<
  const P extends Params = Record<never, never>,
  const Returns extends ParamSpec | undefined = undefined,
>(names: BuiltIn["names"], definition: Definition<P, Returns>): BuiltIn {
  return { names, definition: definition as Definition };
}

type Work = (args: Record<string, unknown>) => unknown;
type Read = (argument: never) => unknown;

/** How the arguments of a call get to a function, and its result back. */
interface Route {
  readonly names: readonly string[];
  readonly reads: readonly Read[];
  /** The arguments over whose whole length it may pass. */
  readonly long: readonly string[];
  readonly work: Work;
  readonly write: Read;
}

let adapterCount = 0;

/** Code of its own, which V8 optimizes for this one function, so that the object of arguments is never made. */
function generated({ names, reads, long, work, write }: Route): NativeCode | undefined {
  const list = (prefix: string) => names.map((_, at) => prefix + at).join(", ");
  const read = reads.map((one, at) => (one === asItIs ? "" : `a${at} = read${at}(a${at});`));
  const spent = long.map((name) => `spend(a${names.indexOf(name)}.length);`);
  const call = `work({ ${names.map((name, at) => `${name}: a${at}`).join(", ")} })`;
  // The number keeps V8 from sharing type feedback between adapters with the same text.
  const head = `return function adapter${adapterCount++}(${list("a")})`;
  const body = [...read, ...spent, `return ${write === asItIs ? call : `write(${call})`};`].join(" ");
  const make = functionOf(`work, write, spend, ${list("read")}`, `${head} { ${body} };`);
  return make?.(work, write, spend, ...reads) as NativeCode | undefined;
}

function plain({ names, reads, long, work, write }: Route): NativeCode {
  return (...given) => {
    const args: Record<string, unknown> = {};
    for (let at = 0; at < names.length; at++) args[names[at]] = reads[at](given[at] as never);
    for (const name of long) spend((args[name] as { length: number }).length);
    return write(work(args) as never) as Outcome;
  };
}

const suspend = (steps: Steps<Value>) => new Suspension(steps);

function codeOf({ definition, params, given, result }: Overload): NativeCode {
  const names = params.map(([name]) => name);
  const route: Route = {
    names,
    reads: params.map(([, { traits }], at): Read => given[at]?.form.read ?? (() => traits.fallback)),
    long: names.filter((_, at) => given[at]?.form.isLong),
    work: Reflect.get(definition, "run") ?? Reflect.get(definition, "steps"),
    write: "run" in definition ? result.write : suspend,
  };
  return generated(route) ?? plain(route);
}

function builtInNative(overload: Overload): Native {
  const { name, definition, params, given, result, declared } = overload;
  const callsBack = "steps" in definition;
  let code: NativeCode | undefined;
  return {
    name,
    params: given.map(({ form }, index) => ({ name: scriptName(params[index][0]), type: form.type })),
    returns: { name: undefined, type: result.resultType ?? result.type },
    mutates: given[0]?.form.takesReceiver === true,
    lendsItems: given[0]?.form.lendsItems,
    mayFail: result.mayFail,
    isBuiltIn: true,
    waits: callsBack && definition.waits === true,
    callsBack,
    isVolatile: definition.volatile ?? callsBack,
    isGlobal: true,
    doc: definition.doc,
    example: definition.example,
    declared,
    get code() {
      code ??= codeOf(overload);
      return code;
    },
  };
}

const TRUSTED: Binding = { nativeOf: builtInNative, returns: UNIT };

/** Of overloads that are equally specific, the first in the list is tried first. */
export function addBuiltIns(all: readonly BuiltIn[], namespace = new Namespace()): Namespace {
  for (const { names, definition } of all.toReversed()) addDefinition(namespace, names, definition, TRUSTED);
  return namespace;
}

/** Runs a function that a host or a package has defined: reads its arguments, and guards its work. */
import type { Namespace } from "../runtime/namespace.ts";
import { INDEX_SETTER, type Native, SETTER } from "../runtime/native.ts";
import { Escape } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";
import { nativeOf, type Style } from "./adapter.ts";
import type { CallContext } from "./context.ts";
import { addDefinition, checkDefinition, type Overload } from "./define.ts";
import type { Definition, DefinitionDefaults } from "./definition.ts";
import { type Form, formOf } from "./forms.ts";
import { type Param, scriptName } from "./param.ts";

type Work<T> = (ctx: CallContext, ...given: never[]) => T;

function argumentReader({
  params,
  given: types,
  rest,
}: Overload): (ctx: CallContext, given: never[]) => Record<string, unknown> {
  const shown = params.map(([name]) => scriptName(name));
  const further = rest && restReader(...rest);
  return (ctx, given) => {
    const args: Record<string, unknown> = {};
    for (let index = 0; index < params.length; index++) {
      const name = params[index][0];
      const convert = types[index]?.convert;
      if (index >= types.length) args[name] = params[index][1].traits.absent?.(shown[index], ctx);
      else args[name] = convert ? convert(given[index], shown[index], ctx) : given[index];
    }
    if (further) args[rest[0]] = given.slice(params.length).map((value, at) => further(value, at, ctx));
    return args;
  };
}

/** Dispatch knows one type for all further arguments, so several are told apart here. */
function restForm({ traits: { alternatives } }: Param<unknown>): Form {
  return alternatives.length === 1 ? alternatives[0].form : formOf("value");
}

function restReader(key: string, param: Param<unknown>) {
  const [{ convert }, ...others] = param.traits.alternatives;
  return (given: never, index: number, ctx: CallContext): unknown => {
    const name = `${scriptName(key)}[${index}]`;
    if (others.length > 0) return param.read(given as Value, name, ctx);
    return convert ? convert(given, name, ctx) : given;
  };
}

/** `exit` passes through the host's code as an exception, and is no error. */
function replaced(error: unknown, { onError }: DefinitionDefaults, ctx: CallContext): unknown {
  return onError && !(error instanceof Escape) ? onError(error, ctx) : error;
}

function guard<T>(definition: DefinitionDefaults, ctx: CallContext, work: () => T): T {
  try {
    return definition.around ? definition.around(work, ctx) : work();
  } catch (error) {
    throw replaced(error, definition, ctx);
  }
}

/** Each stretch is guarded apart, since another run may take its turn during a wait. */
function guardedStretches(definition: DefinitionDefaults, ctx: CallContext, steps: Steps<unknown>) {
  const stretches: Steps<unknown> = {
    next: (...answer) => guard(definition, ctx, () => steps.next(...answer)),
    throw: (error) => guard(definition, ctx, () => steps.throw(error)),
    return: (value) => steps.return(value),
    [Symbol.iterator]: () => stretches,
  };
  return stretches;
}

function behaviourOf(overload: Overload): { style: Style; fn: Work<unknown>; waits?: boolean } {
  const { definition } = overload;
  const read = argumentReader(overload);
  const calling = <T>(code: (args: never, ctx: CallContext) => T): Work<T> => {
    if (!definition.around && !definition.onError)
      return (ctx, ...given) => code(read(ctx, given) as never, ctx);
    return (ctx, ...given) => guard(definition, ctx, () => code(read(ctx, given) as never, ctx));
  };
  if ("run" in definition) return { style: "plain", fn: calling(definition.run) };
  if ("steps" in definition) {
    const start = calling(definition.steps);
    const fn: Work<unknown> = (ctx, ...given) => guardedStretches(definition, ctx, start(ctx, ...given));
    return { style: "resumable", fn, waits: definition.waits };
  }
  const start = calling(definition.runAsync);
  const fn: Work<unknown> = (ctx, ...given) =>
    Promise.resolve(start(ctx, ...given)).catch((error) => Promise.reject(replaced(error, definition, ctx)));
  return { style: "async", fn };
}

function hostNative(overload: Overload): Native {
  const { name, definition, params, given, rest, result, when, declared } = overload;
  const { doc, example, volatile, borrows, global } = definition;
  const isSetter = name === INDEX_SETTER || name.startsWith(SETTER);
  return nativeOf({
    ...behaviourOf(overload),
    name,
    types: given.map(({ form }) => form),
    rest: rest && given.length === params.length ? restForm(rest[1]) : undefined,
    returns: isSetter ? "unit" : result,
    paramNames: [...params.slice(0, given.length), ...(rest ? [rest] : [])].map(([key]) => scriptName(key)),
    context: true,
    mutates: definition.mutates || isSetter,
    global: global || name.includes("$"),
    volatile,
    borrows,
    when,
    doc,
    example,
    declared,
  });
}

export function defineIn(
  namespace: Namespace,
  names: string | readonly string[],
  definition: Definition,
): void {
  for (const name of [names].flat()) checkDefinition(name, definition);
  addDefinition(namespace, names, definition, { nativeOf: hostNative, returns: "any" });
  if ("runAsync" in definition || ("waits" in definition && definition.waits)) namespace.defersWaiting = true;
}

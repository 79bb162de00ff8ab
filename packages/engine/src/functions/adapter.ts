/** Turns a host's function into a native: converts its arguments, its result and its exceptions. */

import { guarded, toValue } from "../bridge/conversion.ts";
import { hostFailure } from "../bridge/host-failure.ts";
import { GETTER, INDEX_GETTER, type Native, type NativeCode } from "../runtime/native.ts";
import { active } from "../runtime/run.ts";
import { type Steps, Suspension, waitFor } from "../runtime/suspension.ts";
import { roleOf } from "../runtime/type-names.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { HostObject } from "../values/host-object.ts";
import { RhaiMap } from "../values/map.ts";
import { type Receiver, share, untag, type Value } from "../values/value.ts";
import { CallContext } from "./context.ts";
import { checked, type Form, formOf, type ParamType } from "./forms.ts";
import { withTypesOf } from "./write-back.ts";

export interface FunctionOptions<
  Returns extends ParamType | undefined = ParamType | undefined,
  Context extends boolean = boolean,
  Rest extends ParamType | undefined = ParamType | undefined,
> {
  /** Overrides the guess at the result's type, and lets the compiler rely on it. */
  readonly returns?: Returns;
  /** The type of any further arguments. */
  readonly rest?: Rest;
  /** Passes a `CallContext` before the arguments. */
  readonly context?: Context;
  /**
   * The first argument is written back, and so cannot be a constant. A number, string or boolean becomes
   * the function's result; with `context`, call `ctx.setReceiver` for that.
   */
  readonly mutates?: boolean;
  /**
   * A promise that it keeps no `Value` argument, nor a list read from one, after it returns, and runs no
   * script meanwhile. The caller's next write then needs no copy. It may still return one.
   */
  readonly borrows?: boolean;
  /** If false, full optimization may make a call with constant arguments ahead of time. */
  readonly volatile?: boolean;
  /** Makes a module's function callable without the module's name, as methods and operators must be. */
  readonly global?: boolean;
  /** Makes a function of one argument a property too, or only that. */
  readonly property?: "also" | "only";
  /** A further condition on the arguments. If it fails, the next overload is tried. */
  readonly when?: (args: readonly Value[]) => boolean;
  readonly paramNames?: readonly string[];
  readonly doc?: string;
  /** A script that shows the function. It may end in `// => ` and the debug form of its value. */
  readonly example?: string;
}

/** Whether a function gives its result, a promise of it, or steps that lead to it; or takes `Value`s. */
export type Style = "plain" | "async" | "resumable" | "raw";

export interface HostDeclaration extends Omit<FunctionOptions, "returns" | "rest"> {
  readonly name: string;
  readonly types: readonly (ParamType | Form)[];
  readonly rest?: ParamType | Form | undefined;
  readonly returns?: ParamType | Form | undefined;
  readonly declared?: Native["declared"];
  readonly fn: (...args: never[]) => unknown;
  readonly style: Style;
  readonly waits?: boolean;
  readonly isDerived?: boolean;
}

export type Signature = FunctionOptions &
  Pick<HostDeclaration, "fn"> & { readonly types: readonly ParamType[] };

/** Reads `(types, fn, options?)`, or the short form `(fn, options?)`. */
export function signatureOf(given: readonly unknown[]): Signature {
  const isShort = typeof given[0] === "function";
  const [fn, options] = given.slice(isShort ? 0 : 1) as [Signature["fn"], FunctionOptions?];
  const types = isShort
    ? Array.from({ length: fn.length - Number(options?.context === true) }, () => "any")
    : given[0];
  if (!Array.isArray(types))
    throw new TypeError("expected a list of types and a function, or only a function");
  return { ...options, types, fn };
}

type Callable = (...args: unknown[]) => unknown;

/** One call of a host's function. */
interface Invocation {
  readonly args: unknown[];
  /** Stores what the function has made of its first argument. */
  readonly writeBack?: (result: unknown) => void;
}

/** A method then changes a copy of what a getter gave, and only a replaced value is written back to the setter. */
function sharing(form: Form): Form {
  return { ...form, write: (js) => share(form.write(js)) };
}

function borrowing(form: Form): Form {
  return form.isLossless ? { ...form, read: (value) => value } : form;
}

/** A host's function may take any time and memory. Counted operations alone would let a thousand such calls pass. */
function afterHostCall(): void {
  const { run } = active;
  if (run?.isTimed || run?.limits.memoryBytes > 0) run.watch(0);
}

class Adapter {
  readonly forms: readonly Form[];
  readonly rest: Form | undefined;
  readonly result: Form;
  readonly mutates: boolean;
  private readonly borrows: boolean;
  private readonly fn: Callable;
  /** What an error calls the result. */
  private readonly subject: string;

  constructor(private readonly declaration: HostDeclaration) {
    const { name, types, rest, returns = "any", mutates = false, style } = declaration;
    // One that waits or calls back lets the script change the argument meanwhile.
    this.borrows = declaration.borrows === true && (style === "plain" || style === "raw");
    const argumentForm = (type: ParamType | Form) => (this.borrows ? borrowing(formOf(type)) : formOf(type));
    this.forms = types.map(argumentForm);
    this.rest = rest && argumentForm(rest);
    const isGetter = name === INDEX_GETTER || name.startsWith(GETTER);
    this.result = isGetter ? sharing(formOf(returns)) : formOf(returns);
    this.mutates = types.length > 0 && (mutates || style === "raw");
    this.fn = declaration.fn as Callable;
    this.subject = `what the host's \`${roleOf(name).name}\` returns`;
  }

  code(): NativeCode {
    const { style } = this.declaration;
    if (style === "async" || style === "resumable") {
      return (...given) => new Suspension(this.steps(guarded(() => this.prepare(given))));
    }
    const isSimple = style === "plain" && !this.mutates && !this.rest && this.forms.length <= 3;
    return isSimple ? this.simpleCode() : (...given) => guarded(() => this.callPlain(this.prepare(given)));
  }

  /** The common case, with no lists made on the way. */
  private simpleCode(): NativeCode {
    const { fn, forms } = this;
    const [first, second, third] = forms.map((form) => form.read);
    const { name, context } = this.declaration;
    const ctx = () => new CallContext(name, active);
    const calls: ((a: Value, b: Value, c: Value) => unknown)[] = context
      ? [
          () => fn(ctx()),
          (a) => fn(ctx(), first(a)),
          (a, b) => fn(ctx(), first(a), second(b)),
          (a, b, c) => fn(ctx(), first(a), second(b), third(c)),
        ]
      : [
          () => fn(),
          (a) => fn(first(a)),
          (a, b) => fn(first(a), second(b)),
          (a, b, c) => fn(first(a), second(b), third(c)),
        ];
    const call = calls[forms.length];
    const subject = this.subject;
    return (a, b, c) => {
      try {
        const result = checked(this.result, this.result.write(call(a as Value, b, c)), subject);
        afterHostCall();
        return result;
      } catch (error) {
        throw hostFailure(error, toValue);
      }
    };
  }

  private prepare(given: readonly (Value | Receiver)[]): Invocation {
    const { name, style, context } = this.declaration;
    const receiver = this.mutates ? (given[0] as Receiver) : undefined;
    // A call site may pass more arguments than the function takes.
    const values = given.slice(0, this.rest ? undefined : this.forms.length) as Value[];
    const ctx = new CallContext(name, active, receiver);
    if (receiver) {
      const isWritten = this.declaration.mutates && receiver.value instanceof HostObject;
      values[0] = untag(isWritten ? receiver.writable() : receiver.value);
    }
    if (style === "raw") return { args: [ctx, this.borrows ? values : values.map(share)] };
    const args = values.map((value, index) => (this.forms[index] ?? this.rest).read(value));
    const writeBack = receiver && this.writingBack(receiver, ctx, values[0], args[0]);
    return { args: context ? [ctx, ...args] : args, writeBack };
  }

  private writingBack(
    receiver: Receiver,
    ctx: CallContext,
    before: Value,
    js: unknown,
  ): Invocation["writeBack"] {
    if (this.forms[0].isLossless) return undefined;
    const store = (after: unknown) => receiver.set(withTypesOf(before, toValue(after)));
    if (before instanceof RhaiArray || before instanceof RhaiMap || before instanceof RhaiBlob)
      return () => void (ctx.hasSetReceiver || store(js));
    // JavaScript cannot change a number or a string in place, so the result stands for its new value.
    if (typeof js === "object" || this.declaration.context) return undefined;
    return (result) => void (typeof result === typeof js && store(result));
  }

  private callPlain(invocation: Invocation): Value {
    return this.finish(invocation, this.fn.apply(undefined, invocation.args));
  }

  private *steps(invocation: Invocation): Steps<Value> {
    const start = () => this.fn.apply(undefined, invocation.args);
    try {
      return this.finish(
        invocation,
        yield* this.declaration.style === "async" ? waitFor(start) : (start() as Steps<unknown>),
      );
    } catch (error) {
      throw hostFailure(error, toValue);
    }
  }

  private finish({ writeBack }: Invocation, js: unknown): Value {
    writeBack?.(js);
    // Converting comes first, since a promise that is dropped unwatched could end the process.
    const result = checked(this.result, this.result.write(js), this.subject);
    afterHostCall();
    return result;
  }
}

export function nativeOf(declaration: HostDeclaration): Native {
  const { name, types, fn, style, paramNames = [], when, doc, example } = declaration;
  if (typeof fn !== "function") throw new TypeError(`\`${name}\` must be registered with a function`);
  const adapter = new Adapter(declaration);
  const parameter = ({ type, hostClass }: Form, index: number) => ({
    name: paramNames[index],
    type,
    hostClass,
  });
  let code: NativeCode | undefined;
  return {
    name,
    params: adapter.forms.map(parameter),
    rest: adapter.rest && parameter(adapter.rest, types.length),
    returns: parameter(adapter.result, -1),
    mutates: adapter.mutates,
    takesConstants: style === "raw" && !declaration.mutates,
    isBuiltIn: false,
    isDerived: declaration.isDerived,
    waits: style === "async" || declaration.waits === true,
    callsBack: style === "resumable",
    isVolatile: declaration.volatile ?? true,
    isGlobal: declaration.global ?? false,
    when,
    doc,
    example,
    declared: declaration.declared,
    get code() {
      code ??= adapter.code();
      return code;
    },
  };
}

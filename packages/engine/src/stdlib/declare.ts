/**
 * Each built-in is declared once, by a signature from which dispatch, type inference, argument
 * conversion and the reference all follow:
 *
 *   pad(&array, len: index, item: any)        a function; `&` marks a first argument that it changes
 *   [.]len(array) -> index                    a function that is also a property
 *   .tag(any) -> int    .tag=(&any, int)      a getter alone; a setter
 *   +(int, int) -> int    +=(&array, any)     operators
 *   [](blob, int) -> index    []=(&blob, ...) indexers
 *
 * `run` gets each argument, and gives its result, in the form that `FORMS` has for the type. A union
 * such as `range | range=` passes values as they are. A changed array, map or blob arrives ready to
 * write; any other changed argument, and that of a generator, arrives as its `Receiver`.
 */
import { Namespace } from "../runtime/namespace.ts";
import {
  GETTER,
  INDEX_GETTER,
  INDEX_SETTER,
  type Native,
  type NativeCode,
  type Parameter,
  SETTER,
} from "../runtime/native.ts";
import { Suspension } from "../runtime/suspension.ts";
import { Kind, type Type } from "../values/kind.ts";
import { Float } from "../values/scalars.ts";
import { makeText } from "../values/string.ts";

export interface Declaration {
  /** One signature, or several that share `run`. */
  readonly signature: string | readonly string[];
  readonly doc: string;
  /** A script that ends in `// => ` and the debug form of its value. */
  readonly example: string;
  /** Set where the result can differ for the same arguments, or the call has an effect. */
  readonly volatile?: boolean;
  /** Set on a generator that waits for something other than its callbacks. */
  readonly waits?: boolean;
  /** Borrows its arguments, so it marks with `share` whatever it keeps or returns. A generator may wait. */
  readonly run: (...args: never[]) => unknown;
}

interface Form {
  readonly type: Type;
  /** JavaScript that turns the value `$` into what `run` takes. */
  readonly read?: string;
  /** JavaScript that turns `$`, which `run` gave, into a value. */
  readonly write?: string;
  /** Narrower than `type`, for a result. */
  readonly resultType?: Type;
}

const READ_STRING = 'typeof $ === "string" ? $ : $.text';

const FORMS: Readonly<Record<string, Form>> = {
  any: { type: Kind.Any },
  "()": { type: Kind.Unit, write: "void $" },
  bool: { type: Kind.Bool },
  /** `Int`: a number or a bigint. */
  int: { type: Kind.Int },
  /** An i64 as a number, rounded past 2^53, which is harmless for a position or a count. */
  index: { type: Kind.Int, read: "Number($)", resultType: Kind.SmallInt },
  /** A number. */
  float: { type: Kind.Float, read: "$.value", write: "new Float($)" },
  /** An int or a float, as a number. */
  number: { type: Kind.Number, read: 'typeof $ === "object" ? $.value : Number($)' },
  char: { type: Kind.Char },
  /** A JavaScript string. As a result it is scanned for surrogates, which flattens a rope. */
  string: { type: Kind.String, read: READ_STRING, write: "makeText($)" },
  /** A string or a char, as a JavaScript string. */
  pattern: { type: Kind.String | Kind.Char, read: READ_STRING },
  /** A string as `Text`, whose positions count code points. */
  text: { type: Kind.String },
  array: { type: Kind.Array },
  blob: { type: Kind.Blob },
  map: { type: Kind.Map },
  range: { type: Kind.Range },
  "range=": { type: Kind.InclusiveRange },
  iter: { type: Kind.Sequence },
  Fn: { type: Kind.Pointer },
  /** A pointer that the function calls, or a string that names one; passed as it is. */
  callback: { type: Kind.Pointer | Kind.String },
  timestamp: { type: Kind.Timestamp },
};

function formOf(text: string): Form {
  const forms = text.split(" | ").map((name) => {
    if (!Object.hasOwn(FORMS, name)) throw new TypeError(`unknown type \`${name}\` in a signature`);
    return FORMS[name];
  });
  if (forms.length === 1) return forms[0];
  return {
    type: forms.reduce((union, form) => union | form.type, 0),
    resultType: forms.reduce((union, form) => union | (form.resultType ?? form.type), 0),
  };
}

/** The names under which a signature is registered. */
function namesOf(signature: string): string[] {
  const head = signature.slice(0, signature.indexOf("("));
  if (head === "[]") return [INDEX_GETTER];
  if (head === "[]=") return [INDEX_SETTER];
  if (head.startsWith("[.]")) return [head.slice(3), GETTER + head.slice(3)];
  if (head[0] !== "." || head[1] === ".") return [head];
  return [head.endsWith("=") ? SETTER + head.slice(1, -1) : GETTER + head.slice(1)];
}

const isGenerator = (run: Declaration["run"]) => run.constructor.name === "GeneratorFunction";
let adapterCount = 0;

/** Wraps `run` in code of its own, which V8 then optimizes for this one function. */
function adapt(run: Declaration["run"], forms: readonly Form[], result: Form, mutates: boolean): NativeCode {
  const names = forms.map((_, index) => `a${index}`);
  const args = forms.map((form, index) => (form.read ?? "$").replaceAll("$", names[index]));
  if (mutates) args[0] = (forms[0].type & ~Kind.Mutable) === 0 && !isGenerator(run) ? "a0.writable()" : "a0";
  const call = `run(${args.join(", ")})`;
  const body = isGenerator(run) ? `new Suspension(${call})` : (result.write ?? "$").replace("$", call);
  // The number keeps V8 from sharing type feedback between adapters with the same text.
  const source = `return function adapter${adapterCount++}(${names.join(", ")}) { return ${body}; };`;
  return new Function("run", "Float", "makeText", "Suspension", source)(run, Float, makeText, Suspension);
}

function nativeOf(name: string, signature: string, declaration: Declaration): Native {
  const { run, doc, example, volatile, waits = false } = declaration;
  const [head, resultText = "()"] = signature.split(" -> ");
  const list = head.slice(head.indexOf("(") + 1, -1);
  const mutates = list.startsWith("&");
  const parts =
    list === ""
      ? []
      : list
          .slice(Number(mutates))
          .split(", ")
          .map((part) => part.split(": "));
  const forms = parts.map((part) => formOf(part[part.length - 1]));
  const params = parts.map(
    (part, index): Parameter => ({ name: part.length > 1 ? part[0] : undefined, type: forms[index].type }),
  );
  const result = formOf(resultText);
  const callsBack = isGenerator(run);
  let code: NativeCode | undefined;
  return {
    name,
    params,
    returns: { name: undefined, type: result.resultType ?? result.type },
    mutates,
    isBuiltIn: true,
    waits,
    callsBack,
    isVolatile: volatile ?? callsBack,
    isGlobal: true,
    doc,
    example,
    get code() {
      code ??= adapt(run, forms, result, mutates);
      return code;
    },
  };
}

/** Of overloads that are equally specific, the one declared first is tried first. */
export function declareAll(declarations: Iterable<Declaration>, namespace = new Namespace()): Namespace {
  for (const declaration of [...declarations].reverse()) {
    const { signature } = declaration;
    for (const one of typeof signature === "string" ? [signature] : signature.toReversed()) {
      for (const name of namesOf(one)) namespace.defer(name, () => [nativeOf(name, one, declaration)]);
    }
  }
  return namespace;
}

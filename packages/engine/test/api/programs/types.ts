// Compiled, never run. Each line after `@ts-expect-error` must fail to compile, and no other may.
import {
  Engine,
  type FnPtr,
  Module,
  Package,
  param,
  type Range,
  Scope,
  ScriptHost,
  type Timestamp,
  waitFor,
} from "@rhaikit/engine";
import { FormattingEngine } from "@rhaikit/format";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Given>(
  given: Given,
  ...proof: Same<Given, Wanted> extends true ? [] : [never]
) => void;

class Point {
  x = 0;
}
class Other {
  name = "";
}
const engine = new Engine();

// Parameters are inferred from the list.
engine.registerFn("f", ["int", "bigint", "float", "number", "bool", "string", "char"], (...args) =>
  is<[number, bigint, number, number, boolean, string, string]>()(args),
);
engine.registerFn(
  "f",
  ["array", "map", "blob", "range", "timestamp", "Fn", "unit", "any", Point],
  (...args) =>
    is<
      [unknown[], Record<string, unknown>, Uint8Array, Range, Timestamp, FnPtr, undefined, unknown, Point]
    >()(args),
);
engine.registerFn("f", ["string"], (...args) => is<[string, ...number[]]>()(args), { rest: "int" });
engine.registerFn("f", [Point], (ctx, point) => `${ctx.fnName} ${point.x}`, {
  context: true,
  returns: "string",
});
engine.registerFn("f", (a: number, b: string) => b.repeat(a));
engine.registerAsyncFn("f", ["string"], async (text) => text.length, { returns: "int" });
engine.registerResumableFn("f", ["Fn"], function* (f) {
  return (yield* f.steps<number>(1)) + (yield* waitFor(async () => 1));
});
engine.registerGetSet(
  Point,
  "x",
  "float",
  (point) => point.x,
  (point, x) => Object.assign(point, { x: x + 1 }),
);
engine.registerIndexerGet(Point, "int", "string", (ctx, point, index) => ctx.fnName + point.x + index, {
  context: true,
});
engine.registerType(Point, { clone: (point) => ({ x: point.x }), toString: (point) => `${point.x}` });
engine.registerType(Point, { name: "P" });
engine.buildType(Point, (t) =>
  t
    .ctor(["float"])
    .field("x", "float")
    .method("m", ["int"], (point, n) => point.x + n),
);
// @ts-expect-error: the check itself can fail
is<string>()(1);

// @ts-expect-error: an int is no string
engine.registerFn("f", ["int"], (text: string) => text);
// @ts-expect-error: a number has no such method
engine.registerFn("f", ["float"], (n) => n.toUpperCase());
// @ts-expect-error: one parameter too many
engine.registerFn("f", ["int"], (a: number, b: number) => a + b);
// @ts-expect-error: another class
engine.registerFn("f", [Point], (other: Other) => other.name);
// @ts-expect-error: there is no such type
engine.registerFn("f", ["integer"], () => 1);
// @ts-expect-error: the result is not what `returns` says
engine.registerFn("f", [], () => "text", { returns: "int" });
// @ts-expect-error: the context comes first
engine.registerFn("f", ["int"], (n: number) => n, { context: true });
// @ts-expect-error: further arguments are numbers
engine.registerFn("f", [], (...texts: string[]) => texts, { rest: "int" });
// @ts-expect-error: async functions are checked too
engine.registerAsyncFn("f", ["bool"], async (n: number) => n);
// @ts-expect-error: and so are their results
engine.registerAsyncFn("f", [], async () => "text", { returns: "int" });
// @ts-expect-error: a getter's result
engine.registerGet(Point, "x", "string", (point) => point.x);
// @ts-expect-error: a setter's value
engine.registerSet(Point, "x", "int", (_point, text: string) => text);
// @ts-expect-error: an indexer's index
engine.registerIndexerGet(Point, "string", "int", (_point, index: number) => index);
// @ts-expect-error: a clone of another class
engine.registerType(Point, { clone: () => new Other() });
// @ts-expect-error: there is no such field
engine.buildType(Point, (t) => t.field("y", "float"));
// @ts-expect-error: a method's argument
engine.buildType(Point, (t) => t.method("m", ["int"], (_point, text: string) => text));
// @ts-expect-error: modules are checked too
new Module().registerFn("f", ["string"], (n: number) => n);

const area = engine.createFromScript<[number, number], number>("fn area(w, h) { w * h }", "area");
is<number>()(area(1, 2));
// @ts-expect-error: its arguments are typed
area("1", 2);

is<Promise<string>>()(
  engine.evalAsync<string>("x", new Scope({ x: "a" }), { signal: AbortSignal.timeout(1) }),
);
is<FormattingEngine>()(
  new FormattingEngine()
    .setMaxOperations(1)
    .registerFn("f", () => 1)
    .onPrint(() => {}),
);
is<number | undefined>()(new ScriptHost(engine).context("a")?.get<number>("n"));
// @ts-expect-error: the engine's insides are not published
engine.realm;

export class Mine extends Package {
  init(module: Module): void {
    module.setVar("N", 1);
  }
}
// @ts-expect-error: a package needs `init`
export class Unfinished extends Package {}

const cents = param.kind(["int", "string"], { read: (given) => BigInt(given) });
new Module().define("price", {
  params: {
    amount: cents,
    how: param.optional(param.oneOf("net", "gross"), "net"),
    options: param.options({ tags: param.listOf("string"), digits: param.optional("int", 2) }),
  },
  returns: "string",
  run({ amount, how, options }) {
    is<bigint>()(amount);
    is<"net" | "gross">()(how);
    is<string[] | undefined>()(options.tags);
    is<number>()(options.digits);
    return how;
  },
});
// @ts-expect-error: the result is not of the declared type
new Module().define("f", { params: { n: "int" }, returns: "string", run: ({ n }) => n });
// @ts-expect-error: there is no such parameter
new Module().definer()("f", { params: { n: "int" }, runAsync: async ({ m }) => m });

class Parcel {
  label?: string;
  sizes: number[] = [];
  constructor(
    public weight: number,
    readonly isFragile = false,
  ) {}
}
const typed = new Engine().buildType(Parcel, (type) => {
  type.ctor(["number"]).ctor(["float", "bool"]).ctor("parcel", ["int"]);
  type.field("weight", "float").field("label", "string").field("sizes", "array");
  // @ts-expect-error: the weight is a number
  type.name("Parcel").ctor(["string"]);
  // @ts-expect-error: the constructor needs an argument
  type.ctor([]);
  // @ts-expect-error: the weight is a number
  type.field("weight", "bool");
  // @ts-expect-error: nor is it a parcel
  type.field("weight", Parcel);
});
const counted = typed.eval("1", undefined, { returns: "int" });
const fetched = typed.evalAsync("Parcel(1)", undefined, { returns: Parcel });
const called = typed.callFn(typed.compile(""), "f", [], { returns: "array" });
is<number>()(counted);
is<Promise<Parcel>>()(fetched);
is<unknown[]>()(called);
// @ts-expect-error: it is a number
export const misread: string = typed.eval("1", undefined, { returns: "int" }).length;
export const shaped: Parcel = typed.eval("#{}", undefined, { returns: "map" });
is<1 | 2>()(typed.eval<1 | 2>("1", undefined, { returns: "int" }));

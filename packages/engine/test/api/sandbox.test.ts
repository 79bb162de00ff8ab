/** No script reaches a global, a prototype or an unregistered member, through anything that the host passes in. */
import { afterEach, describe, expect, test } from "vitest";
import { Engine, FnPtr, IterPackage, Module, Range, RhaiError, Scope, Timestamp } from "../../src/index.ts";
import { property } from "../properties/fuzzing.ts";
import { kindOf, Point } from "./helpers.ts";

const LEVELS = ["none", "simple", "full"] as const;
const touched: string[] = [];

class Opaque {
  secret = "hidden";

  get trap() {
    return touched.push("getter");
  }

  set trap(_) {
    touched.push("setter");
  }

  reveal() {
    return touched.push("method");
  }

  toString() {
    return touched.push("toString");
  }

  valueOf() {
    return touched.push("valueOf");
  }

  toJSON() {
    return touched.push("toJSON");
  }

  *[Symbol.iterator]() {
    yield touched.push("iterator");
  }
}

class Registered extends Opaque {}

/** It has the fields by which the engine knows its own values. */
class Impostor extends Opaque {
  kind = 0xffff;
  shared = false;
  items = ["hidden"];
  values = ["hidden"];
  text = "hidden";
  value = "hidden";
  object = globalThis;
}

const HOSTS: Record<string, () => unknown> = {
  "a plain object": () => ({ a: 1 }),
  "an array": () => [1],
  "a string": () => "text",
  "a number": () => 1.5,
  "a blob": () => new Uint8Array(1),
  "a Map": () => new Map([["a", 1]]),
  "a function": () => Object.assign(() => 1, { secret: "hidden" }),
  "a FnPtr": () => FnPtr.from("f", () => 1),
  "a Range": () => new Range(0, 1),
  "a Timestamp": () => Timestamp.now(),
  "a promise": () => Promise.resolve(1),
  "an Error": () => new Error("hidden"),
  "a Date": () => new Date(),
  "an unregistered instance": () => new Opaque(),
  "a registered instance": () => new Registered(),
  "an impostor": () => new Impostor(),
  "an engine": () => new Engine(),
  "a scope": () => new Scope({ secret: "hidden" }),
};

const MEMBERS = [
  ...["constructor", "__proto__", "prototype", "toString", "valueOf", "hasOwnProperty", "__defineGetter__"],
  ...["secret", "trap", "reveal", "length", "stack", "apply", "bind", "realm", "variables", "getTime"],
  ...["kind", "object", "value", "items", "shape", "code", "fn_", "text", "buffer", "nanoseconds"],
];

const PROTOTYPES = [Object, Array, Function, String, Opaque].map(({ prototype }) => prototype);
const describePrototypes = () =>
  PROTOTYPES.map((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)));
const pristine = describePrototypes();
const globalNames = Object.getOwnPropertyNames(globalThis);

afterEach(() => {
  expect(touched.splice(0)).toEqual([]);
  expect(describePrototypes()).toEqual(pristine);
  expect(Object.getOwnPropertyNames(globalThis)).toEqual(globalNames);
});

/** A script's value, or undefined if it fails as scripts may. */
function outcome(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof RhaiError && error.kind !== "Parsing") return undefined;
    throw error;
  }
}

describe.each(LEVELS)("at level %s", (level) => {
  const engine = new Engine().setOptimizationLevel(level).registerType(Registered);
  const compileAll = (scripts: (name: string) => string[]) =>
    MEMBERS.flatMap(scripts).map((text) => engine.compile(text, { source: text }));
  const reads = compileAll((name) => [`x.${name}`, `let key = "${name}"; x?[key]`, `x.${name}()`]);
  const writes = compileAll((name) => [`x.${name} = 1`, `x["${name}"].polluted = 1`]);

  test.each(Object.keys(HOSTS))("%s shows no member, and takes no write", (name) => {
    for (const ast of reads)
      expect(
        outcome(() => engine.evalAst(ast, new Scope({ x: HOSTS[name]() }))),
        ast.source,
      ).toBeUndefined();
    const x = HOSTS[name]();
    const before = Object.getOwnPropertyDescriptors(Object(x));
    for (const ast of writes) outcome(() => engine.runAst(ast, new Scope({ x })));
    expect(Object.getOwnPropertyDescriptors(Object(x))).toEqual(before);
  });

  test.each([Opaque, Registered, Impostor])("no operation runs or shows anything of %o", (Class) => {
    const scripts = [
      "`${x}`",
      'x + ""',
      "x + 1",
      "x == x",
      "x < 1",
      "#{ a: x }.to_json()",
      "[x].to_debug()",
      "x[0]",
      "x.len",
    ];
    for (const script of [
      ...scripts,
      "for i in x {}",
      "if x {}",
      "switch x { 1 => 1 }",
      "[x, x].sort()",
      "throw x",
      "x.call()",
    ])
      expect(String(outcome(() => engine.eval(script, new Scope({ x: new Class() })))), script).not.toContain(
        "hidden",
      );
  });

  test("JavaScript's globals and the names in generated code are not there", () => {
    const names =
      "globalThis process Object Function require console undefined arguments constructor self scope d c active";
    for (const name of names.split(" ")) {
      expect(kindOf(engine, name)).toBe("VariableNotFound");
      expect(kindOf(engine, `${name}("return 1")`)).toBe("FunctionNotFound");
      expect(kindOf(engine, `Fn("${name}").call()`)).toBe("FunctionNotFound");
      expect(kindOf(engine, `${name}::x`)).toBe("ModuleNotFound");
    }
  });

  test("inherited names are ordinary keys", () => {
    const script = `
      let m = parse_json(\`{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}\`);
      m["__proto__"].more = 1; m.constructor.prototype.more = 1; m.mixin(#{ toString: 1 });
      let __proto__ = m;
      send(m)`;
    const scope = new Scope();
    const result = engine
      .registerFn("send", ["map"], (map) => map, { mutates: true })
      .eval<object>(script, scope);
    expect(Object.keys(result)).toEqual(["__proto__", "constructor", "toString"]);
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.keys(Object.fromEntries(scope))).toEqual(["m", "__proto__"]);
  });
});

test("a caught exception shows its message and nothing else", () => {
  const engine = new Engine().registerFn("f", () => {
    throw Object.assign(new Error("public"), { secret: "hidden" });
  });
  expect(engine.eval("try { f() } catch (e) { return e; }")).toBe("public");
});

test("a field that is not listed stays hidden beside one that is", () => {
  const module = new Module().buildType(Point, (t) =>
    t.field("x", "int").static("zero", [], () => new Point()),
  );
  const engine = new Engine()
    .registerGlobalModule(module)
    .registerGlobalModule(new IterPackage().asSharedModule());
  expect(engine.eval("Point.zero().x")).toBe(0);
  for (const script of [
    "Point.zero().secret",
    'Point.zero()["secret"]',
    "Point.prototype",
    "Point::prototype",
    "[1].iter().source",
  ])
    expect(
      outcome(() => engine.eval(script)),
      script,
    ).toBeUndefined();
});

const PIECES = [
  '"',
  "'",
  "`",
  "\\",
  "${",
  "}",
  "*/",
  "//",
  "\n",
  "\u2028",
  ");",
  "globalThis.polluted = 1;",
  "__proto__",
  "$&",
];

property("the host's names and texts stay text in generated code", 100, (random) => {
  const text = `a${random.list(6, () => random.pick(PIECES)).join("")}`;
  const engine = new Engine().setOptimizationLevel(random.pick(LEVELS)).registerType(Point, { name: text });
  const scope = new Scope({ [text]: 1, p: new Point() }).pushConstant("K", { [text]: text });
  const literal = JSON.stringify(text);
  const script = `fn ${literal}.f() { 1 } [K[K.keys()[0]], #{ ${literal}: 2 }[${literal}], type_of(p), p.f()]`;
  expect(engine.eval(script, scope, { source: text })).toEqual([text, 2, text, 1]);
});

import { describe, expect, test } from "vitest";
import * as api from "../../src/index.ts";
import {
  BasicArrayPackage,
  CorePackage,
  Engine,
  Module,
  type ModuleResolver,
  ModuleResolversCollection,
  manifestOf,
  Package,
  Scope,
  SourceModuleResolver,
  StandardPackage,
  StaticModuleResolver,
} from "../../src/index.ts";
import { failure, kindOf, later, Point, printed, rejection, slowEngine } from "./helpers.ts";

const withStatic = (module: Module) => new Engine().registerStaticModule("m", module);
const withResolver = (resolver: ModuleResolver) => new Engine().setModuleResolver(resolver);
const constant = (name: string, value: unknown) => new Module().setVar(name, value);

describe("Module", () => {
  test("has functions, types, variables, an id and a doc", async () => {
    const module = new Module()
      .setVar("LIST", [1])
      .registerFn("twice", ["int"], (n) => n * 2)
      .registerAsyncFn("wait", ["int"], later)
      .buildType(Point, (t) =>
        t
          .name("P")
          .ctor(["int"])
          .field("x", "int")
          .method("inc", [], (p) => p.x + 1),
      );
    Object.assign(module, { id: "geometry", doc: "Points." });
    const script =
      "let p = m::P(m::twice(2)); [type_of(p), p.x, p.inc(), m::P::new(1).x, m::wait(m::LIST[0])]";
    const expected = ["P", 4, 5, 1, 1];
    expect(await withStatic(module).evalAsync(script)).toEqual(expected);
    const importing = withResolver(new StaticModuleResolver({ module }));
    expect(await importing.evalAsync(`import "module" as m; ${script}`)).toEqual(expected);
    expect([module.getVar("LIST"), module.getVar("nope"), module.id, module.doc]).toEqual([
      [1],
      undefined,
      "geometry",
      "Points.",
    ]);
  });

  test("its variables are constants to scripts", () => {
    const module = constant("LIST", [1]);
    const engine = withStatic(module).registerGlobalModule(module);
    for (const script of ["m::LIST = 2", "LIST = 2", "m::LIST[0] = 2", "LIST.push(2)"])
      expect(() => engine.run(script), script).toThrow(api.RhaiError);
    expect(engine.eval("let copy = m::LIST; copy.push(2); [LIST, m::LIST]")).toEqual([[1], [1]]);
  });

  test("only a global function is callable unqualified", () => {
    const module = new Module()
      .registerFn("plain", ["int"], (n) => n)
      .registerFn("method", ["int"], (n) => -n, { global: true })
      .registerFn("*", ["string", "int"], (text, n) => text.repeat(n), { global: true });
    const script = '[1.method(), m::method(2), "a" * 2]';
    expect(withStatic(module).eval(script)).toEqual([-1, -2, "aa"]);
    expect(
      withResolver(new StaticModuleResolver({ module })).eval(`import "module" as m; ${script}`),
    ).toEqual([-1, -2, "aa"]);
    expect(kindOf(withStatic(module), "plain(1)")).toBe("FunctionNotFound");
  });

  test("merge joins sub-modules, combine replaces them, and combineFlatten lifts them", () => {
    const make = (name: string) =>
      constant("N", name)
        .registerFn("f", [], () => name)
        .setSubModule("sub", constant(name, name));
    const merged = withStatic(make("a").merge(make("b")));
    expect(merged.eval("[m::N, m::f(), m::sub::a, m::sub::b]")).toEqual(["b", "b", "a", "b"]);
    const combined = withStatic(make("a").combine(make("b")));
    expect([combined.eval("m::N + m::sub::b"), kindOf(combined, "m::sub::a")]).toEqual([
      "bb",
      "VariableNotFound",
    ]);
    const flat = withStatic(new Module().combineFlatten(make("b")));
    expect([flat.eval("m::N + m::b"), kindOf(flat, "m::sub::b")]).toEqual(["bb", "VariableNotFound"]);
  });

  test("it cannot be inside itself", () => {
    const outer = new Module();
    const inner = new Module().setSubModule("outer", outer);
    expect(() => outer.setSubModule("inner", inner)).toThrow(RangeError);
  });

  test("fromAst keeps exports, imports and public functions, which can call the private ones", () => {
    const engine = withResolver(new SourceModuleResolver({ other: "export const N = 1;" }));
    const ast = engine.compile(`
      import "other" as other;
      let hidden = seed; export let shown = hidden + 1; export hidden as renamed;
      const K = 100;
      private fn secret() { other::N + global::K }
      fn inner() { secret() }
      fn outer() { inner() + 1 }`);
    const module = Module.fromAst(engine, ast, new Scope({ seed: 5 }));
    const user = withStatic(module);
    expect(user.eval("[m::shown, m::renamed, m::other::N, m::outer()]")).toEqual([6, 5, 1, 102]);
    expect([kindOf(user, "m::hidden"), kindOf(user, "m::secret()")]).toEqual([
      "VariableNotFound",
      "FunctionNotFound",
    ]);
    expect(new Engine().registerGlobalModule(module).eval("outer() + shown")).toBe(108);
  });

  test("a script module's functions run under the limits of the engine that calls them", () => {
    const maker = new Engine();
    const module = Module.fromAst(maker, maker.compile("fn spin() { for i in 0..10000000 {} }"));
    const limited = () =>
      new Engine().setMaxOperations(100).setModuleResolver(new StaticModuleResolver({ module }));
    expect(kindOf(limited().registerStaticModule("m", module), "m::spin()")).toBe("TooManyOperations");
    expect(kindOf(limited().registerGlobalModule(module), "spin()")).toBe("TooManyOperations");
    expect(kindOf(limited(), 'import "module" as m; m::spin()')).toBe("TooManyOperations");
  });

  test("so do those of a self-contained script's modules, which also call that engine's functions", async () => {
    const sources = {
      outer: 'import "inner" as inner; fn f(n) { inner::f(n) }',
      inner: "fn f(n) { for i in 0..n {} slow(n) }",
    };
    const ast = withResolver(new SourceModuleResolver(sources)).compileSelfContained(
      'import "outer" as m; m::f(n)',
    );
    const engine = slowEngine().setMaxOperations(100);
    expect(await engine.evalAstAsync(ast, new Scope({ n: 5 }))).toBe(5);
    expect((await rejection(engine.evalAstAsync(ast, new Scope({ n: 500 })))).kind).toBe("TooManyOperations");
  });

  test("the options of an imported type hold, even after the import has ended", () => {
    const module = new Module()
      .registerFn("make", () => new Point(1, 2))
      .registerType(Point, {
        name: "P",
        toString: ({ x }) => `P${x}`,
        equals: (a, b) => a.x === b.x,
        iterate: ({ x, y }) => [x, y],
      });
    const script =
      'fn make() { import "module" as m; m::make() } let p = make(); for n in p { return [type_of(p), `${p}`, p == make(), n]; }';
    expect(withResolver(new StaticModuleResolver({ module })).eval(script)).toEqual(["P", "P1", true, 1]);
  });
});

test("of global modules the latest wins, and a static one needs no import", () => {
  const named = (name: string) => constant("N", name).registerFn("f", [], () => name);
  const engine = new Engine()
    .registerGlobalModule(named("first"))
    .registerGlobalModule(named("second"))
    .registerStaticModule("a::b", named("b"))
    .registerStaticModule("a::c", named("c"));
  expect(engine.eval("fn g() { [N, f(), a::b::f(), a::c::N] } g()")).toEqual(["second", "second", "b", "c"]);
});

describe("Package", () => {
  test("is built once, frozen, and shared", () => {
    let builds = 0;
    class Counted extends Package {
      init(module: Module) {
        module.setVar("N", ++builds);
      }
    }
    const results = [1, 2].map(() =>
      new Engine().registerGlobalModule(new Counted().asSharedModule()).eval("N"),
    );
    expect(results).toEqual([1, 1]);
    const shared = new Counted().asSharedModule();
    expect(() => shared.setVar("N", 0)).toThrow(TypeError);
    expect(() => shared.registerFn("f", () => 0)).toThrow(TypeError);
    expect(new Module().merge(shared).setVar("N", 0).getVar("N")).toBe(0);
  });

  test("instances with settings do not share, and one package can include another", () => {
    class Configured extends Package {
      readonly #n: number;
      constructor(n: number) {
        super();
        this.#n = n;
      }
      init(module: Module) {
        new BasicArrayPackage().init(module);
        module.setVar("N", this.#n);
      }
    }
    const run = (n: number) =>
      Engine.raw().registerGlobalModule(new Configured(n).asSharedModule()).eval("[0].len() + N");
    expect([run(1), run(2)]).toEqual([2, 3]);
  });

  test.each([
    ["LanguageCorePackage", "tag(1)"],
    ["ArithmeticPackage", "abs(-1)"],
    ["BasicStringPackage", "to_string(1)"],
    ["BasicIteratorPackage", "range(0, 9, 3)"],
    ["BasicFnPackage", 'Fn("f").name'],
    ["BitFieldPackage", "1.get_bit(0)"],
    ["LogicPackage", "max(1, 2)"],
    ["BasicMathPackage", "sqrt(4.0)"],
    ["BasicArrayPackage", "[1].len()"],
    ["BasicBlobPackage", "blob(1)"],
    ["BasicMapPackage", "#{}.keys()"],
    ["BasicTimePackage", "timestamp()"],
    ["MoreStringPackage", '"a".to_upper()'],
  ] as const)("%s gives a raw engine %s", (name, script) => {
    const raw = (part: Package) => Engine.raw().registerGlobalModule(part.asSharedModule());
    expect(() => Engine.raw().run(script)).toThrow(api.RhaiError);
    expect(() => raw(new (Reflect.get(api, name))()).run(script)).not.toThrow();
    expect(() => raw(new StandardPackage()).run(script)).not.toThrow();
  });

  test("CorePackage has printing and ranges, but no arrays", () => {
    const engine = Engine.raw().registerGlobalModule(new CorePackage().asSharedModule());
    const lines = printed(engine);
    engine.run("for i in range(0, 4, 2) { print(i); }");
    expect([lines, kindOf(engine, "[1].len()")]).toEqual([["0", "2"], "FunctionNotFound"]);
  });

  test("a lazy module loads only for a script that names it", () => {
    const module = new Module().registerFn("rare", [], () => 1);
    let loads = 0;
    const engine = new Engine().registerLazyModule(JSON.parse(JSON.stringify(manifestOf(module))), () => {
      loads++;
      return module;
    });
    expect([engine.eval("abs(-1)"), loads, engine.eval("rare() + rare()"), loads]).toEqual([1, 0, 2, 1]);
  });
});

describe("resolvers", () => {
  test("one is asked with the engine, the path and the importer", () => {
    const asked: unknown[][] = [];
    const engine = withResolver({
      resolve(own, path, importer) {
        asked.push([own === engine, path, importer]);
        return path === "known" ? constant("N", 1) : undefined;
      },
    });
    expect(engine.eval('import "known" as m; m::N', undefined, { source: "main" })).toBe(1);
    expect(failure(() => engine.eval('\nimport "other" as m;'))).toMatchObject({
      kind: "ModuleNotFound",
      line: 2,
    });
    expect(asked).toEqual([
      [true, "known", "main"],
      [true, "other", undefined],
    ]);
  });

  test("async runs use resolveAsync", async () => {
    const resolveAsync = () => later(constant("N", "async"));
    const engine = withResolver({ resolve: () => constant("N", "sync"), resolveAsync });
    const script = 'fn f() { import "m" as m; m::N } f()';
    expect([engine.eval(script), await engine.evalAsync(script)]).toEqual(["sync", "async"]);
    const onlyAsync = withResolver({ resolveAsync } as never);
    expect([kindOf(onlyAsync, script), await onlyAsync.evalAsync(script)]).toEqual(["System", "async"]);
  });

  test("what it throws is the script's error", () => {
    const engine = withResolver({
      resolve() {
        throw new Error("offline");
      },
    });
    expect(failure(() => engine.run('import "m" as m;'))).toMatchObject({ message: "offline", line: 1 });
  });

  test("an error in a module has the module's source and line", () => {
    const engine = withResolver(
      new SourceModuleResolver({ broken: "\n\nlet = 1", failing: "\nfn f() { throw 1 }" }),
    );
    expect(failure(() => engine.run('import "broken" as m;'))).toMatchObject({
      kind: "Parsing",
      source: "broken",
      line: 3,
    });
    expect(failure(() => engine.run('import "failing" as m; m::f()'))).toMatchObject({
      source: "failing",
      line: 2,
    });
  });

  test("a source module runs once, until clearCache", () => {
    const resolver = new SourceModuleResolver({ a: 'print("a");', b: 'print("b");' });
    const engine = withResolver(resolver);
    const lines = printed(engine);
    const importBoth = () => engine.run('import "a" as a; import "b" as b; import "a" as again;');
    importBoth();
    importBoth();
    resolver.clearCache("a");
    importBoth();
    resolver.clearCache();
    importBoth();
    expect(lines.join("")).toBe("abaab");
    for (const inherited of ["constructor", "__proto__"])
      expect(kindOf(engine, `import "${inherited}" as m;`)).toBe("ModuleNotFound");
  });

  test("overlapping async runs also run it only once", async () => {
    const engine = slowEngine().setModuleResolver(
      new SourceModuleResolver({ m: 'print("ran"); export const N = slow(1);' }),
    );
    const lines = printed(engine);
    const results = await Promise.all([1, 2, 3].map((n) => engine.evalAsync(`import "m" as m; m::N + ${n}`)));
    expect([results, lines]).toEqual([[2, 3, 4], ["ran"]]);
  });

  test("a run that waits for another's module does not share its end", async () => {
    const engine = slowEngine().setModuleResolver(
      new SourceModuleResolver({ m: "export const N = slow(1);" }),
    );
    const first = new AbortController();
    const script = 'import "m" as m; m::N';
    const runs = [
      rejection(engine.evalAsync(script, undefined, { signal: first.signal })),
      engine.evalAsync(script),
    ];
    first.abort();
    expect(await Promise.all(runs)).toMatchObject([{ kind: "Terminated" }, 1]);
  });

  test("in a collection the first hit wins", async () => {
    const collection = new ModuleResolversCollection([
      new StaticModuleResolver({ a: constant("N", 1) }),
      new SourceModuleResolver({ a: "export const N = 2;", b: "export const N = 3;" }),
    ]);
    const script = 'import "a" as a; import "b" as b; [a::N, b::N]';
    expect(withResolver(collection).eval(script)).toEqual([1, 3]);
    expect(await withResolver(collection).evalAsync(script)).toEqual([1, 3]);
    expect(kindOf(withResolver(collection), 'import "c" as c;')).toBe("ModuleNotFound");
  });
});

describe("an import cycle is an error that lists the chain", () => {
  const sources: Record<string, string> = {
    a: 'import "b" as b;',
    b: 'import "c" as c;',
    c: 'import "a" as a;',
    left: 'import "leaf" as leaf; export const N = leaf::N;',
    right: 'import "leaf" as leaf; export const N = leaf::N;',
    leaf: "export const N = 1;",
  };
  const CHAIN = /a -> b -> c -> a|b -> c -> a -> b|c -> a -> b -> c/;
  const diamond = 'import "left" as l; import "right" as r; l::N + r::N';
  const NAMINGS: [string, (path: string) => string | undefined][] = [
    ["their paths", (path) => path],
    ["other names", (path) => `modules/${path}.rhai`],
    ["no name", () => undefined],
  ];

  test("among source modules", () => {
    const engine = withResolver(new SourceModuleResolver(sources));
    expect(failure(() => engine.run('import "a" as a;')).message).toContain("a -> b -> c -> a");
    expect(engine.eval(diamond)).toBe(2);
  });

  test("that overlapping runs enter at different places", async () => {
    const waiting = Object.fromEntries(
      Object.entries(sources).map(([path, text]) => [path, `slow(0); ${text}`]),
    );
    const engine = slowEngine().setModuleResolver(new SourceModuleResolver(waiting));
    const errors = await Promise.all(
      ["a", "b", "c"].map((path) => rejection(engine.runAsync(`import "${path}" as m;`))),
    );
    for (const { message } of errors) expect(message).toMatch(CHAIN);
  });

  test.each(NAMINGS)("among modules with %s that a resolver runs itself", async (_, sourceOf) => {
    const compile = (engine: Engine, path: string) =>
      engine.compile(sources[path], { source: sourceOf(path) });
    const engine = withResolver({
      resolve: (own, path) => Module.fromAst(own, compile(own, path)),
      resolveAsync: async (own, path) => Module.fromAstAsync(own, compile(own, await Promise.resolve(path))),
    });
    expect(failure(() => engine.run('import "a" as a;')).message).toMatch(CHAIN);
    expect((await rejection(engine.runAsync('import "a" as a;'))).message).toMatch(CHAIN);
    const overlapping = await Promise.all(Array.from({ length: 200 }, () => engine.evalAsync(diamond)));
    expect(new Set(overlapping)).toEqual(new Set([2]));
  });

  test("when the resolver keeps the promise of each module", async () => {
    const promises = new Map<string, Promise<Module>>();
    const load = async (path: string) =>
      Module.fromAstAsync(engine, engine.compile(await later(sources[path]), { source: path }));
    const engine: Engine = withResolver({
      resolve: () => undefined,
      resolveAsync: (_, path) => promises.get(path) ?? promises.set(path, load(path)).get(path),
    });
    expect((await rejection(engine.runAsync('import "a" as a;'))).message).toContain("a -> b -> c -> a");
  });
});

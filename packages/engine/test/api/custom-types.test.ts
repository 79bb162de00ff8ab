import { describe, expect, test } from "vitest";
import { Engine, Scope } from "../../src/index.ts";
import { failure, kindOf, Point, withX } from "./helpers.ts";

function pointEngine(options = {}): Engine {
  return new Engine()
    .registerType(Point, options)
    .registerFn("point", ["int", "int"], (x, y) => new Point(x, y))
    .registerFn("shift", [Point], (point) => void point.x++)
    .registerGetSet(
      Point,
      "x",
      "int",
      (point) => point.x,
      (point, x) => Object.assign(point, { x }),
    )
    .registerGet(Point, "y", "int", (point) => point.y);
}

const clone = ({ x, y }: Point) => new Point(x, y);

describe("registerType", () => {
  test("names the type, and exposes only what is listed", () => {
    expect(pointEngine().eval("type_of(point(1, 2))")).toBe("Point");
    expect(
      pointEngine({ name: "P" }).eval(
        "fn P.sum() { this.x + this.y } [type_of(point(1, 2)), point(1, 2).sum()]",
      ),
    ).toEqual(["P", 3]);
    for (const script of ["point(1, 2).secret", "point(1, 2).reveal()", "let p = point(1, 2); p.y = 1"])
      expect(() => pointEngine().eval(script), script).toThrow(/secret|reveal|y/);
  });

  test("toString and toDebug", () => {
    const engine = pointEngine({
      toString: (p: Point) => `(${p.x})`,
      toDebug: (p: Point) => `Point(${p.x})`,
    });
    expect(
      engine.eval('let p = point(1, 2); [`${p}`, "" + p, p.to_string(), p.to_debug(), `${[p]}`]'),
    ).toEqual(["(1)", "(1)", "(1)", "Point(1)", "[Point(1)]"]);
    expect(pointEngine().eval("`${point(1, 2)}`")).toBe("Point");
  });

  test("equals serves ==, != and containers", () => {
    const engine = pointEngine({ equals: (a: Point, b: Point) => a.x === b.x });
    const script =
      "let p = point(1, 2); [p == point(1, 0), p != point(1, 0), p in [point(1, 0)], [p] == [point(2, 0)], p == 1]";
    expect(engine.eval(script)).toEqual([true, false, true, false, false]);
    expect(kindOf(pointEngine(), "point(1, 2) == point(1, 2)")).toBe("FunctionNotFound");
  });

  const copying = `
    fn change(p) { p.x = 50; }
    let a = point(1, 0); let b = a; let list = [a];
    b.x = 2; list[0].shift(); change(a);
    [a.x, b.x, list[0].x]`;

  test("with clone it is copied like a value", () => {
    const engine = pointEngine({ clone });
    expect(engine.eval(copying)).toEqual([1, 2, 2]);
    expect(engine.eval("let a = point(1, 0); let b = a; shift(b); b.shift(); [a.x, b.x]")).toEqual([1, 3]);
    expect(engine.eval("const A = point(1, 0); A.shift(); A.x")).toBe(1);
  });

  test("without clone it is a shared handle", () => {
    expect(pointEngine().eval(copying)).toEqual([50, 50, 50]);
    const point = new Point();
    withX(point, "x.x = 4; x.shift()", pointEngine());
    expect(point.x).toBe(5);
  });

  test("iterate is read lazily, and closed on an early exit", () => {
    const log: string[] = [];
    const engine = pointEngine({
      *iterate() {
        try {
          for (let n = 0; ; n++) yield log.push(`item ${n}`) - 1;
        } finally {
          log.push("closed");
        }
      },
    });
    for (const exit of ["break", "return", "throw 1", "exit()"]) {
      log.length = 0;
      engine.run(`fn f() { for n in point(0, 0) { if n == 1 { ${exit}; } } } try { f() } catch {}`);
      expect(log, exit).toEqual(["item 0", "item 1", "closed"]);
    }
    expect(kindOf(pointEngine(), "for n in point(0, 0) {}")).toBe("For");
  });

  test("onDiscard sees what a statement drops, and onRunEnd runs at the end", () => {
    const log: unknown[] = [];
    const engine = pointEngine({ onDiscard: (point: Point) => void log.push(point.x) });
    engine.registerFn("defer", [], (ctx) => ctx.onRunEnd((error) => log.push(error?.kind ?? "end")), {
      context: true,
    });
    engine.eval("defer(); point(1, 0); let kept = point(2, 0); for i in 3..5 { point(i, 0) } point(5, 0)");
    failure(() => engine.eval("defer(); throw 1"));
    expect(log).toEqual([1, 3, 4, "end", "Runtime"]);
  });
});

describe("properties and indexers", () => {
  class Line {
    start = new Point();
    tags = ["a"];
  }
  class Bag {
    readonly items = new Map<string, unknown>();
  }

  test("a.b.c += 1 writes back through setters", () => {
    const log: string[] = [];
    const engine = pointEngine({ clone })
      .registerGetSet(
        Line,
        "start",
        Point,
        (line) => clone(line.start),
        (line, start) => {
          log.push("set start");
          line.start = start;
        },
      )
      .registerGet(Line, "tags", "array", (line) => line.tags)
      .registerSet(Line, "tags", "array", (line, tags) => Object.assign(line, { tags }));
    const line = new Line();
    withX(line, 'x.start.x += 1; x.tags.push("b"); x.tags[0] += "!"; x.start.x', engine);
    expect([line.start.x, line.tags, log]).toEqual([1, ["a!", "b"], ["set start"]]);
    withX(line, "x.start.shift()", engine);
    expect(line.start.x).toBe(2);
  });

  test("a setter is refused on a constant, and for another type", () => {
    expect(() => pointEngine().run("p.x = 1", new Scope().pushConstant("p", new Point()))).toThrow(
      /constant/,
    );
    expect(() => withX(new Point(), 'x.x = "a"', pointEngine())).toThrow(/string/);
  });

  const bagEngine = () =>
    new Engine()
      .registerIndexerGetSet(
        Bag,
        "string",
        "any",
        (bag, key) => bag.items.get(key),
        (bag, key, value) => bag.items.set(key, value),
      )
      .registerIndexerGet(Bag, "int", "string", (bag, index) => [...bag.items.keys()][index])
      .registerGet(Bag, "size", "int", (bag) => bag.items.size)
      .registerFn("contains", [Bag, "string"], (bag, key) => bag.items.has(key))
      .registerIterator(Bag, (bag) => bag.items.keys());

  test("indexers overload on the index, and a string one backs unknown properties", () => {
    const script =
      'x["a"] = 1; x["a"] += 1; x.b = [1]; x.b.push(2); x["b"][0] = 0; [x.a, x["b"], x[1], x.size]';
    expect(withX(new Bag(), script, bagEngine())).toEqual([2, [0, 2], "b", 2]);
  });

  test("`in` calls contains, and registerIterator serves `for`", () => {
    const script =
      'x.a = 1; x.b = 2; let keys = ""; for (key, i) in x { keys += key + i; } ["a" in x, "z" !in x, keys]';
    expect(withX(new Bag(), script, bagEngine())).toEqual([true, true, "a0b1"]);
  });

  test("a setter with a context can replace an immutable receiver", () => {
    const engine = pointEngine().registerIndexerSet(
      Point,
      "int",
      "int",
      (ctx, _, x, y) => ctx.setReceiver(new Point(x, y)),
      {
        context: true,
      },
    );
    expect(engine.eval("let a = point(0, 0); let b = a; b[1] = 2; [a.y, b.y]")).toEqual([0, 2]);
  });

  test.each(["array", "map", "string", "blob", "int"] as const)("an indexer for %s is refused", (type) => {
    expect(() => new Engine().registerIndexerGet(type, "bool", "int", () => 1)).toThrow(TypeError);
    expect(() => new Engine().registerIndexerSet(type, "bool", "int", () => 1)).toThrow(TypeError);
  });

  test("nor can one be had through JavaScript's own containers", () => {
    for (const container of [Array, Map, Uint8Array, String, Object])
      expect(() => new Engine().registerIndexerGet(container, "int", "int", () => 1), container.name).toThrow(
        TypeError,
      );
  });
});

describe("buildType", () => {
  const engine = new Engine().buildType(Point, (t) =>
    t
      .ctor(["float", "float"], (x, y) => new Point(x, y))
      .ctor("diagonal", ["float"], (n) => new Point(n, n))
      .ctor([])
      .name("Vec2", { clone })
      .field("x", "float")
      .get("y", "float", (p) => p.y)
      .set("y", "float", (p, y) => Object.assign(p, { y }))
      .indexer(
        "int",
        "float",
        (p, i) => (i ? p.y : p.x),
        (p, i, n) => Object.assign(p, { [i ? "y" : "x"]: n }),
      )
      .method("dot", [Point], (a, b) => a.x * b.x + a.y * b.y, { returns: "float" })
      .method("label", (p, prefix) => `${prefix}${p.x}`)
      .operator("+", [Point], (a, b) => new Point(a.x + b.x, a.y + b.y))
      .operator("-", [], (p) => new Point(-p.x, -p.y))
      .iterable((p) => [p.x, p.y])
      .static("unit", ["float"], (n) => new Point(n, 0)),
  );

  test.each([
    ["type_of(Vec2(1.0, 2.0))", '"Vec2"'],
    ["[Vec2().x, Vec2::new(1.0, 2.0).y, Vec2.new(1.0, 2.0).x, diagonal(3.0).y]", "[0.0, 2.0, 1.0, 3.0]"],
    ["let p = Vec2(1.0, 2.0); let q = p; p.x += 1.0; p.y = 5.0; [p.x, p.y, q.x]", "[2.0, 5.0, 1.0]"],
    ["let p = Vec2(1.0, 2.0); p[1] *= 2.0; [p[0], p[1]]", "[1.0, 4.0]"],
    ['let p = Vec2(1.0, 2.0); [p.dot(p), p.label("#")]', '[5.0, "#1"]'],
    ["let p = Vec2(1.0, 2.0); p += -p + p + p; p.y", "4.0"],
    ["let sum = 0; for n in Vec2(1.0, 2.0) { sum += n; } sum", "3"],
    ["fn f() { [Vec2::unit(2.0).x, Vec2.unit(3.0).x] } f()", "[2.0, 3.0]"],
  ])("%s", (script, result) => {
    expect(engine.toDebug(engine.evalValue(script))).toBe(result);
  });

  test("a list of types may also have the object in it, as for registerFn", () => {
    const whole = new Engine().buildType(Point, (t) => {
      const loose = t as unknown as Record<"method" | "operator", (...args: unknown[]) => unknown>;
      loose.method("sum", [Point], (p: Point) => p.x + p.y);
      loose.operator("+", [Point, Point], (a: Point, b: Point) => a.x + b.x);
      loose.operator("*", ["int", Point], (n: number, p: Point) => n * p.y);
    });
    expect(withX(new Point(1, 2), "[x.sum(), x + x, 3 * x]", whole)).toEqual([3, 2, 6]);
  });
});

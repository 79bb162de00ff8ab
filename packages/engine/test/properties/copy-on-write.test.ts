/** Random programs that alias and change nested values, beside a model that copies at every step. */
import { expect } from "vitest";
import { ALL_TIERS } from "../tiers.ts";
import { property, type Random } from "./fuzzing.ts";
import { LEVELS, outcome } from "./outcome.ts";

type Data = number | Data[] | { [key: string]: Data };
type Fields = Record<string, Data>;

const VARIABLES = ["a", "b", "c", "d"];
const KEYS = ["x", "y", "z"];
const LARGEST = 400;
const FUNCTIONS = `
  fn same(v) { v }
  fn me() { this }
  fn put(v) { this = v; }
  fn add(v) { this.push(v); }
  fn add_and_return(v) { this.push(0); v }
  fn grown(list, v) { list.push(v); list }
  fn failing(list) { list.push(9); throw 1; }
  fn spoil(v) { v.clear(); }
`;

const copy = structuredClone;
const isMap = (data: Data): data is Fields => typeof data === "object" && !Array.isArray(data);

/** A whole number stands for an int, and any other for a float. */
function written(data: Data): string {
  if (typeof data === "number") return String(data);
  if (Array.isArray(data)) return `[${data.map(written).join(", ")}]`;
  const entries = Object.keys(data)
    .sort()
    .map((key) => `"${key}": ${written(data[key])}`);
  return `#{${entries.join(", ")}}`;
}

interface Expression {
  readonly text: string;
  readonly data: Data;
}

interface Place extends Expression {
  readonly set: (data: Data) => void;
}

class Program {
  readonly statements: string[] = [];
  readonly variables: Fields = {};
  /** Values that the script puts aside, which no later step may change. */
  readonly kept: Data[] = [];

  constructor(private readonly random: Random) {
    for (const name of VARIABLES) {
      this.variables[name] = this.fresh(2);
      this.statements.push(`let ${name} = ${written(this.variables[name])};`);
    }
  }

  step(): void {
    const place = this.place();
    const value = this.expression();
    const steps = this.generalSteps(place, value);
    if (Array.isArray(place.data)) steps.push(...this.arraySteps(place, place.data, value));
    if (isMap(place.data)) steps.push(...this.mapSteps(place, place.data, value));
    const [text, apply] = this.random.pick(steps);
    apply();
    this.statements.push(text);
  }

  private fresh(depth: number): Data {
    const { random } = this;
    if (depth === 0 || random.chance(0.1)) return random.below(9) + random.pick([0, 0.5]);
    if (random.chance(0.6)) return random.list(3, () => this.fresh(depth - 1));
    return Object.fromEntries(random.list(3, () => [random.pick(KEYS), this.fresh(depth - 1)]));
  }

  private place(): Place {
    const { random } = this;
    let holder = this.variables;
    let key = random.pick(VARIABLES);
    let text = key;
    while (Object.keys(holder[key]).length > 0 && random.chance(0.45)) {
      holder = holder[key] as Fields;
      key = random.pick(Object.keys(holder));
      text += isMap(holder) ? random.pick([`.${key}`, `["${key}"]`]) : `[${key}]`;
    }
    return { text, data: holder[key], set: (data) => Object.assign(holder, { [key]: data }) };
  }

  private expression(): Expression {
    const { text, data: original } = this.place();
    const data = copy(original);
    const fresh = this.fresh(1);
    const choices: Expression[] = [{ text: written(fresh), data: fresh }];
    if (written(data).length > LARGEST) return choices[0];
    const copies = [text, text, `same(${text})`, `${text}.me()`, `(|| ${text}).call()`, `[${text}].pop()`];
    copies.push(`if kept.len >= 0 { ${text} }`, `(${text} ?? 0)`, `Fn("same").curry(${text}).call()`);
    if (Array.isArray(data)) {
      const calls = ["extract(0)", "map(|v| v)", "map(|| this)", "filter(|v| true)", "reduce(grown, [])"];
      copies.push(`(${text} + [])`, ...calls.map((call) => `${text}.${call}`));
      choices.push({ text: `grown(${text}, 1)`, data: [...data, 1] });
      if (data.length > 0)
        choices.push({ text: `${text}.${this.random.pick(["get(0)", "find(|v| true)"])}`, data: data[0] });
    }
    if (isMap(data)) {
      copies.push(`(#{} + ${text})`, `${text}.map(|k, v| v)`, `${text}.filter(|k, v| true)`);
      choices.push({
        text: `${text}.values()`,
        data: Object.keys(data)
          .sort()
          .map((key) => data[key]),
      });
    }
    choices.push(
      { text: `[${text}, ${text}]`, data: [data, copy(data)] },
      { text: `#{ x: ${text} }`, data: { x: data } },
    );
    return this.random.chance(0.6) ? { text: this.random.pick(copies), data } : this.random.pick(choices);
  }

  private generalSteps({ text, data, set }: Place, value: Expression): [string, () => unknown][] {
    const steps: [string, () => unknown][] = [
      [`${text} = ${value.text};`, () => set(value.data)],
      [`${text}.put(${value.text});`, () => set(value.data)],
      [`kept.push(${value.text});`, () => this.kept.push(value.data)],
      [`try { throw ${text}; } catch (e) { kept.push(e); }`, () => this.kept.push(copy(data))],
      [
        `{ let old = ${text}; ${text} = ${value.text}; kept.push(old); }`,
        () => [this.kept.push(copy(data)), set(value.data)],
      ],
    ];
    if (typeof data === "object") steps.push([`spoil(${text});`, () => {}]);
    return steps;
  }

  private arraySteps({ text }: Place, list: Data[], value: Expression): [string, () => unknown][] {
    const { kept } = this;
    const steps: [string, () => unknown][] = [
      [`${text}.push(${value.text});`, () => list.push(value.data)],
      [`${text}.add(${value.text});`, () => list.push(value.data)],
      [`${text} += [${value.text}];`, () => list.push(value.data)],
      [`${text} = grown(${text}, ${value.text});`, () => list.push(value.data)],
      [`${text}.insert(0, ${value.text});`, () => list.unshift(value.data)],
      [`${text}.pad(${list.length + 2}, ${value.text});`, () => list.push(value.data, copy(value.data))],
      [`kept.push(${text}.add_and_return(${value.text}));`, () => [list.push(0), kept.push(value.data)]],
      [`${text} = ${text} + [${value.text}];`, () => list.push(value.data)],
      [`{ let lent = ${text}; lent.push(1); ${text} = lent; }`, () => list.push(1)],
      [`${text} = (|list| { list.push(2); list }).call(${text});`, () => list.push(2)],
      [`${text} = [3, 4].reduce(|list, item| { list.push(item); list }, ${text});`, () => list.push(3, 4)],
      [`try { ${text} = failing(${text}); } catch { }`, () => {}],
      [`try { let lent = ${text}; lent.push(1); failing([]); ${text} = lent; } catch { }`, () => {}],
      [
        `for pass in 0..3 { let lent = ${text}; lent.push(pass); if pass == 1 { continue; } ${text} = lent; }`,
        () => list.push(0, 2),
      ],
      [
        `${text}.${this.random.pick(["map", "filter", "all", "retain"])}(|| { if type_of(this) == "array" { this.push(8); } true });`,
        () => list.filter(Array.isArray).map((item) => item.push(8)),
      ],
      [`${text}.reverse();`, () => list.reverse()],
      [`${text}.sort(|p, q| { kept.len; 0 });`, () => {}],
      [`kept.push(${text}.split(1));`, () => kept.push(list.splice(1))],
      [`kept.push(${text}.drain(|v, i| i == 0));`, () => kept.push(list.splice(0, 1))],
      [
        `${text}.for_each(|| if type_of(this) == "array" { this.push(7); });`,
        () => list.filter(Array.isArray).map((item) => item.push(7)),
      ],
      [
        `for pass in 0..2 { kept.push(${text}); ${text}.push(pass); }`,
        () => [0, 1].map((pass) => [kept.push(copy(list)), list.push(pass)]),
      ],
    ];
    if (written(list).length < LARGEST) {
      steps.push(
        [`${text}.append(${text});`, () => list.push(...copy(list))],
        [`${text}.splice(0, 0, ${text});`, () => list.push(...copy(list))],
        [`for item in ${text} { ${text}.push(item); }`, () => list.push(...copy(list))],
        [`${text}.map(|item| ${text}.push(item));`, () => list.push(...copy(list))],
      );
    }
    if (list.length > 0) {
      steps.push(
        [`kept.push(${text}.pop());`, () => kept.push(...list.splice(-1))],
        [`kept.push(${text}.shift());`, () => kept.push(...list.splice(0, 1))],
        [`${text}.set(0, ${value.text});`, () => list.splice(0, 1, value.data)],
      );
    }
    return steps;
  }

  private mapSteps({ text }: Place, map: Fields, value: Expression): [string, () => unknown][] {
    const key = this.random.pick(KEYS);
    const store = () => Object.assign(map, { [key]: value.data });
    return [
      [`{ let lent = ${text}; lent.keys(); lent.${key} = ${value.text}; ${text} = lent; }`, store],
      [`${text}.${key} = ${value.text};`, store],
      [`${text}.set("${key}", ${value.text});`, store],
      [`${text} += #{ ${key}: ${value.text} };`, store],
      [`${text}.fill_with(#{ ${key}: ${value.text} });`, () => key in map || store()],
      [`kept.push(${text}.remove("${key}") ?? 0);`, () => [this.kept.push(map[key] ?? 0), delete map[key]]],
    ];
  }
}

property("values that are copied on write behave as if copied at once", 300, (random) => {
  const program = new Program(random);
  for (let steps = 1 + random.below(20); steps > 0; steps--) program.step();
  const body = `let kept = [];\n${program.statements.join("\n")}\n[${VARIABLES}, kept]`;
  const script = FUNCTIONS + random.pick([body, `fn main() {\n${body}\n} main()`, `eval("");\n${body}`]);
  const expected = written([...VARIABLES.map((name) => program.variables[name]), program.kept]);
  const level = random.pick(LEVELS);
  const tier = random.pick(["compiled", ...ALL_TIERS] as const);
  expect(outcome(script, level, undefined, tier), `${script}\nat level ${level}, ${tier}`).toBe(expected);
});

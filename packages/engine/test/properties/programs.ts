/** Random programs that mostly run, and always end. Each value has a type in mind, and now and then another. */
import type { Random } from "./fuzzing.ts";

const TYPES = [
  "int",
  "int",
  "float",
  "bool",
  "string",
  "char",
  "ints",
  "floats",
  "grid",
  "map",
  "closure",
] as const;
type Type = (typeof TYPES)[number];

const INTEGERS =
  `0 1 2 3 7 -1 -2 31 32 63 64 255 1000003 2147483647 2147483648 -2147483648 4294967295 4294967296
  1103515245 9007199254740990 9007199254740991 9007199254740992 -9007199254740991 -9007199254740993
  4611686018427387904 9223372036854775806 9223372036854775807 -9223372036854775807`.split(/\s+/);
const FLOATS =
  "0.0 -0.0 0.5 1.0 2.0 -3.25 0.1 0.30000000000000004 0.3 1e300 1e-17 9007199254740992.0 (0.0/0.0)".split(
    " ",
  );
const STRINGS = ['""', '"a"', '"b"', '"n"', '"x y"', '"héllo"', '"a😀b"', '"\uffff"', '"12"'];
const CHARS = ["'a'", "'z'", "'é'", "'😀'", "' '"];
const FIELDS: Record<string, Type> = { n: "int", x: "float", s: "string", list: "ints", f: "closure" };

/** In a template, `{int}` is an expression of that type, `<ints>` a place of that type, and `(a|b)` a choice. */
const EXPRESSIONS: Record<Type, string[]> = {
  int: [
    "({int} (+|-|*|/|%|&|^|\\|) {int})",
    "({int} (+|-|*|/|%|&|<<|>>|**) {small})",
    "(({int} * {int} (+|^) {int}) (%|&) (2147483648|4294967295|1000003|65536|{int}))",
    "(-{int})",
    "(min|max)({int}, {int})",
    "{int}.abs()",
    "({ints}|{string}|{map}|{floats}).len()",
    "{ints}.len",
    "{ints}[{small}]",
    "{grid}[{small}][{small}]",
    "({float}|{char}).to_int()",
    "(<ints>.(pop|shift)() ?? 0)",
    "{closure}.call({int})",
    "<map>.f({int})",
    "{ints}.reduce(|sum, item| sum + item + {small}, 0)",
    "{string}.index_of({char})",
    "({map}[{string}] ?? {int})",
    "({map}.missing?.n ?? {int})",
    "take(<int>)",
    "parse_int({string})",
    'Fn("abs").call({int})',
    "{string}.bytes",
    "({int} (>>|<<) (7|33|63))",
  ],
  float: [
    "({float} (+|-|*|/|%) ({float}|{int}))",
    "({int} (+|-|*|/) {float})",
    "({float} ** (2|{small}))",
    "(-{float})",
    "{int}.to_float()",
    "{float}.(abs|sqrt|floor|round|sin)()",
    "(min|max)({float}, {float})",
    "{floats}[{small}]",
    "(<floats>.pop() ?? 0.5)",
  ],
  bool: [
    "(({int}|{float}) (<|<=|>|>=|==|!=) ({int}|{float}))",
    "(({string}|{char}) (<|>=|==|!=) ({string}|{char}))",
    "({any} (==|!=) ({any}|()))",
    "({bool} (&&|\\|\\||^) {bool})",
    "(!{bool})",
    "({int} in ({ints}|0..4))",
    "({string} (in|!in) ({map}|{string}))",
    "({ints}|{string}|{floats}).is_empty()",
    "{ints}.some(|item| item > {int})",
    "{string}.(starts_with|ends_with)({string})",
    "<ints>.all(|| \\{ this += 1; this < {int} \\})",
  ],
  string: [
    "({string} + {any})",
    "`$\\{{any}\\}-$\\{{int}\\}`",
    "{any}.to_string()",
    "type_of({any})",
    "{string}.sub_string({small}, 2)",
    "{string}.to_upper()",
    "({map}.keys()[{small}])",
  ],
  char: ["{string}[{small}]"],
  ints: [
    "[{int}, {int}, {int}]",
    "({ints} + {ints})",
    "{ints}.map(|item| item + {int})",
    "{ints}.filter(|item| item < {int})",
    "{ints}.extract({small})",
    "{ints}.order_by(|a, b| later(if a < b \\{ -1 \\} else \\{ 1 \\}))",
    "{grid}[{small}]",
  ],
  floats: ["[{float}, {float}, {float}]", "{ints}.map(|item| item * {float})", "({floats} + {floats})"],
  grid: ["[{ints}, {ints}, {ints}]"],
  map: [
    "#\\{ n: {int}, x: {float}, s: {string}, list: {ints}, f: {closure} \\}",
    "({map} + #\\{ a: {int} \\})",
  ],
  closure: [
    "(|p| p + {int})",
    "(|p| \\{ <int> += p; {int} \\})",
    "(|p| \\{ <ints>.push(p); p \\})",
    "(|p| \\{ this.n += p; this.n \\})",
    "(|a, p| a - p).curry({int})",
  ],
};

const STATEMENTS = [
  "<int> (=|+=|-=|*=|%=|^=|<<=) {int}",
  "<int> += 1",
  "<float> (=|+=|*=|/=) ({float}|{int})",
  "<string> (=|+=) ({string}|{char})",
  "<ints> (=|+=) {ints}",
  "<ints>.(push|remove|truncate)({int})",
  "push(<ints>, {int})",
  "<ints>.(reverse|sort)()",
  "<ints>.for_each(|| this += {small})",
  "<floats>.push({float})",
  "<floats> = {floats}",
  "<grid>.push({ints})",
  "<map> = {map}",
  "<map>[{string}] = {int}",
  "<map>.(a|b) = {any}",
  "<map>.remove({string})",
  "<string>.(trim|make_upper)()",
  "<string>.pad(2100, {char})",
  "<string>.pop()",
  "<ints>.retain(|| \\{ this -= 1; {bool} \\})",
  "<ints>.insert(0, {int})",
  "<any> = {any}",
  "<any>.tag = 1",
  "print({any})",
];

interface Routine {
  name: string;
  params: Type[];
  result: Type;
  receiver: Type | undefined;
}

export class ProgramMaker {
  private variables: { name: string; type: Type }[] = [];
  private readonly routines: Routine[] = [];
  private names = 0;
  private loops = 0;
  private result: Type | undefined;

  private readonly types: readonly Type[];

  constructor(private readonly random: Random) {
    // Code is compiled differently when no map can hold a method.
    this.types = random.chance(0.5) ? TYPES : TYPES.filter((type) => type !== "closure");
  }

  program(): string {
    const functions = this.random.list(3, () => this.routine());
    this.result = undefined;
    this.variables = [];
    const setUp = this.types.map((type) => this.define(type, 0));
    const shown = this.variables.map(({ name }) => name);
    // Fast paths are only written for code that may run more than once.
    const body = `for turn in 0..2 {\n${this.statements(8, 2)}\n}`;
    return [...functions, ...setUp, this.statements(2, 1), body, `[${shown}]`].join("\n");
  }

  private routine(): string {
    const { random } = this;
    const params = random.list(3, () => random.pick(this.types));
    const routine = {
      name: `g${this.names++}`,
      params,
      result: random.pick(this.types),
      receiver: random.chance(0.5) ? random.pick(this.types) : undefined,
    };
    this.variables = params.map((type) => ({ name: `p${this.names++}`, type }));
    const head = `fn ${routine.name}(${this.variables.map(({ name }) => name)})`;
    if (routine.receiver) this.variables.push({ name: "this", type: routine.receiver });
    this.result = routine.result;
    const locals = this.types.map((type) => this.define(type, 0)).join(" ");
    const body = `${locals}\n${this.statements(3, 1)}\n${this.expression(routine.result, 2)}`;
    this.routines.push(routine);
    return `${head} {\n${body}\n}`;
  }

  private define(type: Type, depth: number): string {
    const value = this.expression(type, depth);
    const name = `v${this.names++}`;
    this.variables.push({ name, type });
    return `let ${name} = ${value};`;
  }

  private statements(most: number, depth: number): string {
    return Array.from({ length: 1 + this.random.below(most) }, () => this.statement(depth)).join("\n");
  }

  private block(depth: number, bound: { name: string; type: Type }[] = []): string {
    const outer = this.variables;
    this.variables = [...outer, ...bound];
    const text = `{ ${this.statements(3, depth - 1)} }`;
    this.variables = outer;
    return text;
  }

  private statement(depth: number): string {
    const { random } = this;
    if (random.chance(0.15)) return this.define(random.pick(this.types), random.below(2));
    const text = depth > 0 && random.chance(0.3) ? this.compound(depth) : `${this.simple()};`;
    return random.chance(0.9) ? `try { ${text} } catch (e) { print(e); }` : text;
  }

  private simple(): string {
    const { random } = this;
    if (this.loops > 0 && random.chance(0.06))
      return `if ${this.expression("bool", 1)} { ${random.pick(["break", "continue"])} }`;
    if (this.result && random.chance(0.06))
      return `if ${this.expression("bool", 1)} { return ${this.expression(this.result, 1)} }`;
    if (random.chance(0.02)) return `throw ${this.expression(random.pick(this.types), 1)}`;
    return random.chance(0.12) ? this.roundTrip() : this.expand(random.pick(STATEMENTS), 2);
  }

  /** Takes a value out of its place and puts it back, which the compiler may do without a copy. */
  private roundTrip(): string {
    const place = this.random.pick([...this.places("ints"), "nowhere"]);
    const lent = `l${this.names++}`;
    const change = this.expand(
      this.random.pick([`${lent}.push({int})`, `${lent}[0] = {int}`, ...STATEMENTS]),
      1,
    );
    return this.random.pick([
      `${place} = ${place} + ${this.expression("ints", 1)}`,
      `let ${lent} = ${place}; ${lent}.push(1); ${change}; ${place} = ${lent}`,
      `${place} = (|${lent}| { ${lent}.push(2); ${change}; ${lent} }).call(${place})`,
    ]);
  }

  private compound(depth: number): string {
    const { random } = this;
    if (random.chance(0.3))
      return `if ${this.expression("bool", 2)} ${this.block(depth)} else ${this.block(depth)}`;
    const name = `i${this.names++}`;
    const [source, type] = random.pick<[string, Type]>([
      ["(-1|0|1)(..|..=)({small}|3)", "int"],
      ["9007199254740990..=9007199254740993", "int"],
      ["range(3, {small}, -2)", "int"],
      ["{ints}", "int"],
      ["{floats}", "float"],
      ["{grid}", "ints"],
      ["{string}(.chars()|)", "char"],
    ]);
    const isWhile = type === "int" && random.chance(0.3);
    const head = isWhile
      ? `let ${name}n = 0; while ({ ${name}n += 1; ${name}n < 4 })`
      : `for ${name} in ${this.expand(source, 1)}`;
    this.loops++;
    const body = this.block(depth, isWhile ? [] : [{ name, type }]);
    this.loops--;
    return `${head} ${body}`;
  }

  private literal(type: Type): string {
    const { random } = this;
    const three = (item: Type) => `[${[0, 1, 2].map(() => this.literal(item))}]`;
    if (type === "int") return `(${random.pick(random.chance(0.6) ? INTEGERS.slice(0, 7) : INTEGERS)})`;
    if (type === "float") return `(${random.pick(FLOATS)})`;
    if (type === "string" || type === "char") return random.pick(type === "char" ? CHARS : STRINGS);
    if (type === "bool") return random.pick(["true", "false"]);
    if (type === "closure") return this.types.includes(type) ? "(|p| p * 2)" : "0";
    if (type !== "map") return three(type === "ints" ? "int" : type === "floats" ? "float" : "ints");
    const entries = Object.entries(FIELDS).map(([key, field]) => `${key}: ${this.literal(field)}`);
    return `#{ ${random.chance(0.5) ? entries : entries.reverse()} }`;
  }

  /** The variables of a type, and the paths to one. */
  private places(type: Type): string[] {
    const index = () => this.random.pick([0, 1, 2, -1]);
    return this.variables.flatMap(({ name, type: own }) => {
      const inside: [string, Type][] = [[name, own]];
      if (own === "map")
        inside.push(
          ...Object.entries(FIELDS).map(([key, field]): [string, Type] => [`${name}.${key}`, field]),
          [`${name}.list[${index()}]`, "int"],
        );
      if (own === "grid")
        inside.push([`${name}[${index()}]`, "ints"], [`${name}[${index()}][${index()}]`, "int"]);
      if (own === "ints" || own === "floats")
        inside.push([`${name}[${index()}]`, own === "ints" ? "int" : "float"]);
      return inside.filter(([, kind]) => kind === type).map(([place]) => place);
    });
  }

  private expression(wanted: Type, depth: number): string {
    const { random } = this;
    if (!this.types.includes(wanted)) return "0";
    const type = depth > 0 && random.chance(0.03) ? random.pick(this.types) : wanted;
    const places = this.places(type);
    if (depth <= 0 || random.chance(0.2))
      return places.length > 0 && random.chance(0.75) ? random.pick(places) : this.literal(type);
    const routine = this.routines.find((other) => other.result === type && random.chance(0.4));
    if (routine) {
      const args = routine.params.map((param) => `{${param}}`).join(", ");
      return this.expand(
        `${routine.receiver ? `<${routine.receiver}>.` : ""}${routine.name}(${args})`,
        depth - 1,
      );
    }
    const general = [
      `later({${type}})`,
      `(if {bool} \\{ {${type}} \\} else \\{ {${type}} \\})`,
      `(switch ({int}|{string}) \\{ 0 \\| "a" => {${type}}, 1..3 if {bool} => {${type}}, _ => {${type}} \\})`,
      `(\\{ ${random.pick(STATEMENTS)}; {${type}} \\})`,
    ];
    return this.expand(random.pick(random.chance(0.2) ? general : EXPRESSIONS[type]), depth - 1);
  }

  private expand(template: string, depth: number): string {
    const { random } = this;
    const typeOf = (name: string) => (name === "any" ? random.pick(this.types) : (name as Type));
    const choice = /\(((?:\\\||\(\)|[^()|\s])+(?:\|(?:\\\||\(\)|[^()|\s])*)+)\)/g;
    const chosen = template.replace(choice, (_, options: string) => random.pick(options.split(/(?<!\\)\|/)));
    return chosen.replace(/\\(.)|\{(\w+)\}|<(\w+)>/g, (_, escaped, value, place) => {
      if (escaped) return escaped;
      if (value === "small")
        return random.chance(0.7) ? `(${random.below(5) - 2})` : `(${this.expression("int", depth - 1)} % 3)`;
      if (value) return this.expression(typeOf(value), depth);
      const places = this.places(typeOf(place));
      return places.length > 0 ? random.pick(places) : "nowhere";
    });
  }
}

/** Whatever a script's strings and names look like to JavaScript, they stay data in generated code. */
import { expect } from "vitest";
import { Engine, Scope, SourceModuleResolver } from "../../src/index.ts";
import { property, type Random } from "./fuzzing.ts";
import { LEVELS } from "./outcome.ts";

const PIECES = [
  ...String.raw`" ' \ \\ \" \u{41} \x $ $$ $& $1 { } */ /* // </script> <!-- --> ); ]; =>`.split(" "),
  ..."__proto__ constructor prototype toString length 0 é 🦀 \u{10ffff}".split(" "),
  ...[
    "`",
    "${",
    " ",
    "\n",
    "\r",
    "\0",
    "\u2028",
    "\u2029",
    "\ufeff",
    "//# sourceURL=",
    '"+process.exit(1)+"',
  ],
];
const NAMES = `
  arguments undefined NaN Infinity globalThis process require constructor prototype __proto__ toString valueOf
  hasOwnProperty class function typeof instanceof delete enum extends finally interface Object Math Array Error
  BigInt Float Receiver Suspension self depth site caller active fuel rt runtime scope env error result value
  t0 t1 v0 v1 s0 s1 f0 k0 a0 a_1 _a __a L0
`
  .trim()
  .split(/\s+/);

function anyText(random: Random): string {
  const piece = () => (random.chance(0.9) ? random.pick(PIECES) : String.fromCodePoint(random.below(0xd800)));
  return random.list(5, piece).join("");
}

function literal(text: string): string {
  const escaped = text.replace(
    /["\\\r\n]/g,
    (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `"${escaped}"`;
}

property("any string survives code generation", 200, (random) => {
  const text = anyText(random);
  const quoted = literal(text);
  const engine = new Engine().setOptimizationLevel(random.pick(LEVELS));
  engine.setModuleResolver(
    new SourceModuleResolver(Object.fromEntries([[text, `export const TEXT = ${quoted};`]])),
  );
  const template = text.replaceAll("`", "``").replaceAll("${", "\\${");
  const forms = [
    quoted,
    `"" + ${quoted}`,
    `\`\${${quoted}}\``,
    `#{ ${quoted}: 1 }.keys()[0]`,
    `{ let m = #{}; m[${quoted}] = given; m[${quoted}] }`,
    `switch given { ${quoted} => given, _ => () }`,
    `{ let caught; try { throw ${quoted}; } catch (e) { caught = e; } caught }`,
    `{ import ${quoted} as module_text; module_text::TEXT }`,
    `parse_json(#{ text: ${quoted} }.to_json()).text`,
    `eval(${literal(quoted)})`,
  ];
  // In a backtick string, a backslash before a dollar sign and a carriage return have rules of their own.
  if (!/\\\$|\r/.test(text)) forms.push(`\`<${template}\`.sub_string(1)`);
  const script = `[${random.list(2, () => random.pick(forms)).concat(random.pick(forms))}]`;
  const results = engine.eval<string[]>(script, new Scope({ given: text }), { source: text });
  expect(new Set(results), script).toEqual(new Set([text]));
});

property("any name survives code generation", 200, (random) => {
  const [variable, other] = [random.pick(NAMES), random.pick(NAMES)];
  const [name, field] = [random.pick(NAMES), random.pick(NAMES)];
  const script = `
    fn ${name}(${variable}) { ${variable} + 1 }
    fn ${name}() { this.${field} += 1; }
    ${random.pick(["", 'eval("");'])}
    let ${variable} = #{ ${field}: 1 };
    ${variable}.${name}();
    let read = || ${variable}.${field};
    let total = 0;
    for ${other} in 0..3 { total += ${name}(${other}); }
    try { throw 1; } catch (${other}) { total += ${other}; }
    [read.call(), total, ${variable}.keys(), #{}.${field}, Fn("${name}").call(1)]
  `;
  const engine = new Engine().setOptimizationLevel(random.pick(LEVELS));
  if (name === field) expect(() => engine.compile(script), script).not.toThrow();
  else expect(engine.eval(script), script).toEqual([2, 7, [field], undefined, 2]);
});

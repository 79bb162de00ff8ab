import { type CallContext, nearNames, raw, type Value, values } from "@rhaikit/engine";
import { Decimal } from "../decimal/decimal.ts";
import { firstChars, lengthOf } from "../text/characters.ts";
import { exactNumeral, floatNumeral, type Numeral, numeralText, RADIXES, radixNumeral } from "./numerals.ts";
import { type Count, type Field, formatError, type Source, type Spec, templateOf } from "./template.ts";

/** The most for a width or a precision, as in Rust. */
const LARGEST_COUNT = 65_535;

const counted = (count: number): string => `${count} ${count === 1 ? "value" : "values"}`;

const needsInteger = ({ style }: Spec): boolean => style === "d" || style in RADIXES;

const needsNumber = (spec: Spec): boolean => spec.groupsThousands || !["", "s", "?"].includes(spec.style);

function aligned(text: string, { fill, align, width }: Spec, usual: "<" | ">"): string {
  const spare = width === undefined ? 0 : width - lengthOf(text);
  if (spare <= 0) return text;
  const side = align ?? usual;
  const before = side === "^" ? Math.floor(spare / 2) : Number(side === ">") * spare;
  return fill.repeat(before) + text + fill.repeat(spare - before);
}

/** One field of a template, with the arguments that it draws on. */
class FieldWriter {
  readonly #spec: Spec;

  constructor(
    private readonly field: Field,
    private readonly args: readonly Value[],
    private readonly ctx: CallContext,
  ) {
    const { spec } = field;
    this.#spec = { ...spec, width: this.#count(spec.width), precision: this.#count(spec.precision) };
    if (needsInteger(this.#spec) && spec.precision !== undefined) this.#refuse("cannot have a precision");
    if (spec.style in RADIXES && spec.groupsThousands) this.#refuse("cannot have commas");
  }

  write(): string {
    return this.#text(this.#argument(this.field.source));
  }

  #text(value: Value): string {
    const spec = this.#spec;
    const { engine } = this.ctx;
    const numeral = this.#numeral(value);
    if (numeral) return aligned(numeralText(numeral, spec), spec, ">");
    const kind = values.kindOf(value);
    const isForNumbers = needsNumber(spec) || spec.precision !== undefined;
    if (kind === "array" && isForNumbers) return this.#items(value);
    if (kind === "object" && isForNumbers && engine.typeOf(value) === "Tensor") {
      return this.#items(values.from(this.ctx.callNativeFn("to_array", [raw(value)])));
    }
    // A missing value keeps its place in a column of numbers.
    if (kind === "unit" && spec.style !== "?") return aligned("", spec, "<");
    if (needsNumber(spec)) this.#misfit("a number", value);
    if (spec.style === "?") return aligned(engine.toDebug(value), spec, "<");
    const text = engine.toText(value);
    if (spec.precision === undefined) return aligned(text, spec, "<");
    if (kind !== "string" && kind !== "char") this.#misfit("a number or a string", value);
    return aligned(firstChars(text, spec.precision), spec, "<");
  }

  #items(array: Value): string {
    let size = 0;
    const texts = values.itemsOf(array).map((item) => {
      const text = item === undefined ? "()" : this.#text(item);
      size += text.length;
      this.ctx.tick();
      this.ctx.reserve({ string: size });
      return text;
    });
    return `[${texts.join(", ")}]`;
  }

  #numeral(value: Value): Numeral | undefined {
    const spec = this.#spec;
    const integer = values.intOf(value);
    if (integer !== undefined) {
      const digits = BigInt(integer);
      return spec.style in RADIXES ? radixNumeral(digits, spec) : exactNumeral({ digits, scale: 0 }, spec);
    }
    const number = values.numberOf(value) ?? values.objectOf(value);
    if (typeof number !== "number" && !(number instanceof Decimal)) return undefined;
    if (needsInteger(spec)) this.#misfit("an integer", value);
    if (number instanceof Decimal) return exactNumeral(number, spec);
    return floatNumeral(number, spec, (size) => this.ctx.engine.toText(values.float(size)));
  }

  #argument(source: Source): Value {
    const { args } = this;
    if (typeof source === "number") {
      if (source < args.length) return args[source];
      return this.#refuse(`needs value ${source + 1} after the template, which has ${counted(args.length)}`);
    }
    const map = args.at(-1);
    if (values.kindOf(map) !== "map") {
      this.#refuse("needs a map as the last argument", `give \`#{ ${source}: … }\`; \`{{\` is a brace`);
    }
    const member = values.member(map, source);
    if (member !== undefined) return member;
    const keys = values.entriesOf(map).map(([key]) => key);
    if (keys.includes(source)) return undefined;
    const [nearest] = nearNames(source, keys);
    return this.#refuse("is not a key of the map", nearest && `did you mean \`${nearest}\`?`);
  }

  #count(count: Count | undefined): number | undefined {
    if (count === undefined) return undefined;
    const given = typeof count === "number" ? count : values.intOf(this.#argument(count.source));
    if (typeof given === "number" && given >= 0 && given <= LARGEST_COUNT) return given;
    return this.#refuse(`needs an integer from 0 to ${LARGEST_COUNT} for a width or a precision`);
  }

  #misfit(wanted: string, value: Value): never {
    return this.#refuse(`needs ${wanted}, not ${this.ctx.engine.typeOf(value)}`);
  }

  #refuse(complaint: string, hint?: string): never {
    throw formatError(`\`${this.field.text}\` ${complaint}`, hint);
  }
}

export function format(template: string, args: readonly Value[], ctx: CallContext): string {
  const { parts, arity } = templateOf(template);
  if (arity !== undefined && arity < args.length) {
    throw formatError(
      `the template takes ${counted(arity)}, but was given ${args.length}`,
      "a place for a value is written `{}`, or `{:.2}` for two decimals",
    );
  }
  ctx.tick(parts.length);
  let text = "";
  for (const part of parts) {
    const piece = typeof part === "string" ? part : new FieldWriter(part, args, ctx).write();
    ctx.reserve({ string: text.length + piece.length });
    text += piece;
  }
  return text;
}

import { hostJson } from "../runtime/host-values.ts";
import { active, tick } from "../runtime/run.ts";
import { floatDebug, toText } from "../runtime/text.ts";
import { TextBudget } from "../runtime/text-budget.ts";
import { Kind } from "../values/kind.ts";
import type { RhaiMap } from "../values/map.ts";
import type { Text } from "../values/string.ts";
import { makeText, stringOf } from "../values/string.ts";
import type { Boxed, Value } from "../values/value.ts";

/** A longer string is handed to JavaScript, and a shorter one is copied character by character. */
const SHORT_STRING = 48;
const MOST_PENDING = 2048;
const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];

/** The characters that the writer at work has yet to make into text. It has room for one more value. */
const pending = new Uint16Array(MOST_PENDING + 2 * SHORT_STRING);

/** Makes its text a few thousand characters at a time, which leaves far less garbage than joining each piece. */
class JsonWriter {
  mayHaveSurrogates = false;
  private text = "";
  private count = 0;
  private readonly budget = new TextBudget();

  flush(): string {
    this.text += this.budget.take(
      Reflect.apply(String.fromCharCode, undefined, pending.subarray(0, this.count)),
    );
    this.count = 0;
    return this.text;
  }

  value(value: Value): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value !== "object") this.word(value === undefined ? "null" : `${value}`);
    else if (value.kind === Kind.Map) this.map(value);
    else if (value.kind === Kind.Array) this.list(value.values());
    else if (value.kind === Kind.Float)
      this.word(Number.isFinite(value.value) ? floatDebug(value.value) : "null");
    else this.other(value);
  }

  private other(value: Boxed): void {
    // The host may write JSON of its own meanwhile.
    if (value.kind === Kind.Host) this.flush();
    if (value.kind === Kind.Blob) this.list(value.bytes);
    else if (value.kind === Kind.Host) this.value(hostJson(value));
    else if (value.kind === Kind.Tagged) this.value(value.value);
    else if (value.kind !== Kind.Pointer) this.string(toText(value));
    else if (value.curried.length === 0) this.string(value.name);
    else this.list([value.name, ...value.curried]);
  }

  private mark(code: number): void {
    if (this.count > MOST_PENDING) this.flush();
    pending[this.count++] = code;
  }

  private word(word: string): void {
    for (let offset = 0; offset < word.length; offset++) pending[this.count++] = word.charCodeAt(offset);
  }

  private string(text: string): void {
    const start = this.count + 1;
    let offset = 0;
    for (; offset < text.length && text.length <= SHORT_STRING; offset++) {
      const code = text.charCodeAt(offset);
      if (code < 0x20 || code === QUOTE || code === BACKSLASH || code >= 0xd800) break;
      pending[start + offset] = code;
    }
    if (offset === text.length) {
      pending[start - 1] = pending[start + offset] = QUOTE;
      this.count += offset + 2;
      return;
    }
    this.text = this.flush() + this.budget.take(JSON.stringify(text));
    this.mayHaveSurrogates = true;
  }

  private list(items: ArrayLike<Value>): void {
    if (active.run) tick(items.length);
    this.mark(OPEN_BRACKET);
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.mark(COMMA);
      this.value(items[index]);
    }
    this.mark(CLOSE_BRACKET);
  }

  private map(map: RhaiMap): void {
    const { shape } = map;
    const slots = shape.sortedSlots();
    if (active.run) tick(slots.length);
    this.mark(OPEN_BRACE);
    for (let index = 0; index < slots.length; index++) {
      if (index > 0) this.mark(COMMA);
      this.string(shape.keys[slots[index]]);
      this.mark(COLON);
      this.value(map.at(slots[index]));
    }
    this.mark(CLOSE_BRACE);
  }
}

/** Always valid JSON: NaN and the infinities are `null`, and what JSON has no form for is a string. */
export function jsonText(value: Value): Text {
  const writer = new JsonWriter();
  writer.value(value);
  return writer.mayHaveSurrogates ? makeText(writer.flush()) : writer.flush();
}

export function toJson(value: Value): string {
  return stringOf(jsonText(value));
}

import { type Value, values } from "@rhaikit/engine";

/** Replaces each number with its index in `numbers`, since `JSON.parse` would round it and drop its `.0`. */
function setNumbersAside(json: string, numbers: string[]): string {
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : String(numbers.push(token) - 1);
  });
}

function numberValue(text: string): Value {
  if (/[.eE]/.test(text)) return values.float(Number(text));
  const integer = text.length <= 20 ? BigInt(text) : undefined;
  // Digits that no INT can hold stay digits, so that a long id is not rounded.
  return integer !== undefined && BigInt.asIntN(64, integer) === integer
    ? values.int(integer)
    : values.string(text);
}

/** Strict JSON as a script's value: `1` is INT, `1.0` is FLOAT, and big integers are exact. */
export function parseJson(json: string, maxDepth: number): Value {
  // Only valid text is rewritten, so that an error speaks of what the server sent.
  JSON.parse(json);
  const numbers: string[] = [];
  const convert = (item: unknown, depth: number): Value => {
    if (depth > maxDepth) throw new SyntaxError(`it is nested deeper than the limit of ${maxDepth} levels`);
    if (typeof item === "number") return numberValue(numbers[item]);
    if (Array.isArray(item)) return values.array(item.map((member) => convert(member, depth + 1)));
    if (typeof item !== "object" || item === null) return values.from(item);
    return values.map(
      Object.entries(item).map(([key, member]): [string, Value] => [key, convert(member, depth + 1)]),
    );
  };
  return convert(JSON.parse(setNumbersAside(json, numbers)), 0);
}

import type { FunctionHeader, FunctionInfo } from "@rhaikit/engine";

type Parameter = FunctionInfo["params"][number];

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** The parameters as they are shown, one of further arguments included. */
export function parameterLabels({ params, rest, declared }: FunctionInfo): string[] {
  if (declared) {
    return declared.params.map(
      ({ name, type, isOptional, isRest }) =>
        `${isRest ? "..." : ""}${name}${isOptional ? "?" : ""}: ${type}`,
    );
  }
  const label = ({ name, type }: Parameter) =>
    name === undefined || name === "_" ? type : `${name}: ${type}`;
  return [...params.map(label), ...(rest ? [`...${label(rest)}`] : [])];
}

/**
 * As it is used: `f(x: i64) -> i64`, `Table.len -> i64`, `array[i64]` or `i64 + i64 -> i64`. It is the same
 * for all the overloads that one `define` has made.
 */
export function signatureOf(info: FunctionInfo, path = ""): string {
  const { name, role } = info;
  const { params, returns = "any" } = info.declared ?? info;
  const [first, second, third] = params.map(({ type }) => (type.includes("|") ? `(${type})` : type));
  const result = returns === "()" ? "" : ` -> ${returns}`;
  if (role === "getter") return `${first}.${name}${result}`;
  if (role === "setter") return `${first}.${name} = ${second}`;
  if (role === "indexGetter") return `${first}[${second}]${result}`;
  if (role === "indexSetter") return `${first}[${second}] = ${third}`;
  if (!isIdentifier(name) && first && !third)
    return (second ? `${first} ${name} ${second}` : name + first) + result;
  return `${path}${name}(${parameterLabels(info).join(", ")})${result}`;
}

export function scriptSignature({ name, params, thisType }: FunctionHeader, path = ""): string {
  if (thisType === undefined) return `${path}${name}(${params.join(", ")})`;
  return `${isIdentifier(thisType) ? thisType : JSON.stringify(thisType)}.${name}(${params.join(", ")})`;
}

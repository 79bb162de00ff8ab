import type { FunctionInfo } from "rhaikit";

/** A script's call of a function, an operator, a property or an indexer. */
export function callOf({ name, role }: FunctionInfo, args: string[]): string {
  const [first, second, third] = args;
  if (role === "getter") return `${first}.${name}`;
  if (role === "setter") return `${first}.${name} = ${second}`;
  if (role === "indexGetter") return `${first}[${second}]`;
  if (role === "indexSetter") return `${first}[${second}] = ${third}`;
  if (/^\w/.test(name)) return `${name}(${args})`;
  return args.length === 1 ? `${name}${first}` : `${first} ${name} ${second}`;
}

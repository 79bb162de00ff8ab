/** Writes an operation as its fast paths, and then a fallback for whatever they miss. */
import { Kind, mayBe, mustBe, type Type } from "../values/kind.ts";
import type { Emitter } from "./emitter.ts";
import { type FastPath, fastPathsOf } from "./fast-paths.ts";
import { allOf, kindTest, member, type Operand } from "./operand.ts";
import type { SupportName } from "./support.ts";

/** One case of an `if` chain. With no test it is the last. */
export interface Branch {
  readonly test: string | undefined;
  readonly write: () => void;
}

export function writeBranches(emitter: Emitter, branches: readonly Branch[]): void {
  for (const [index, { test, write }] of branches.entries()) {
    if (test === undefined) {
      if (index === 0) write();
      else emitter.out.block("else", write);
      return;
    }
    emitter.out.block(`${index === 0 ? "" : "else "}if (${test})`, write);
  }
}

export interface Operation {
  readonly name: string;
  readonly args: readonly Operand[];
  /** The temporary for the result, and its type. */
  readonly result: string;
  readonly type: Type;
  /** For a call that may change its first argument: a test that it may do so in place. */
  readonly isWritable?: string;
  /** Kinds of first argument that are not for the fast paths to take. */
  readonly excluded?: Type;
  /** A further name that no host's overload may have for these types, such as `+=`. */
  readonly alsoBuiltIn?: string;
}

function applies(
  emitter: Emitter,
  path: FastPath,
  { name, args, isWritable, excluded = 0, alsoBuiltIn }: Operation,
): boolean {
  if (path.on.length !== args.length || mayBe(path.on[0], excluded)) return false;
  if (!path.on.every((kinds, index) => mayBe(args[index].type, kinds))) return false;
  if ((path.mutates && !isWritable) || (path.grows && emitter.isLimited)) return false;
  const types = path.on.map((kinds, index) => args[index].type & kinds);
  const isNarrow = (kinds: Type, index: number) =>
    mustBe(args[index].type, kinds === Kind.SmallInt ? Kind.Int : kinds);
  // Of push, the array says nothing about the item.
  if (
    path.needsHint &&
    !path.on.some((kinds, index) => isNarrow(kinds, index) && !(path.mutates && index === 0))
  )
    return false;
  const { callees } = emitter.unit;
  if (alsoBuiltIn && callees.of(alsoBuiltIn, types).natives.some((native) => !native.isBuiltIn)) return false;
  return path.isIntrinsic || callees.isBuiltIn(name, types);
}

function fill(emitter: Emitter, template: string, path: FastPath, { args, result }: Operation): string {
  return template.replace(/\$(\w)(\.)?|@(\w+)/g, (_, slot: string, dot = "", helper?: string) => {
    if (helper) return emitter.use(helper as SupportName);
    if (slot === "r") return result + dot;
    const operand = args[Number(slot)];
    if (path.on[Number(slot)] === Kind.Float)
      return operand.type === Kind.Float ? operand.code : `${member(operand.code)}.value`;
    return dot ? `${member(operand.code)}.` : emitter.boxed(operand);
  });
}

/** The fast paths that can apply to an operation. */
export function fastBranches(emitter: Emitter, operation: Operation): Branch[] {
  const { unit, out } = emitter;
  if (!unit.optimizes) return [];
  const { name, args, result, type } = operation;
  const branches: Branch[] = [];
  for (const path of fastPathsOf(name, unit.realm.settings.exactFloats)) {
    const isCertain =
      !path.when &&
      !path.mutates &&
      path.on.length === args.length &&
      path.on.every((kinds, index) => !kindTest(args[index], kinds));
    if (!(emitter.isHot || isCertain) || !applies(emitter, path, operation)) continue;
    const tests = path.on.map((kinds, index) => kindTest(args[index], kinds));
    const write = () => {
      if (path.mutates && args.length > 1) emitter.own(args[1]);
      const code = fill(emitter, path.gives, path, operation);
      if (path.type === Kind.Float && type !== Kind.Float)
        out.line(`${result} = new ${emitter.use("Float")}(${code});`);
      else if (code !== result) out.line(`${result} = ${code};`);
    };
    const guard = path.when && fill(emitter, path.when, path, operation);
    branches.push({ test: allOf([...tests, path.mutates ? operation.isWritable : undefined, guard]), write });
    if (isCertain) break;
  }
  return branches;
}

/** A call through a site, by the method for its number of arguments. */
export function siteCall(emitter: Emitter, site: string, args: readonly Operand[]): string {
  const list = args.map((arg) => emitter.boxed(arg)).join(", ");
  return args.length >= 1 && args.length <= 3
    ? `${site}.call${args.length}(d, ${list})`
    : `${site}.call(d, [${list}])`;
}

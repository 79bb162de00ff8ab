/** Writes an operation as its fast paths, and then a fallback for whatever they miss. */

import { UNBOUNDED } from "../analysis/bounds.ts";
import { Kind, mayBe, mustBe, type Type } from "../values/kind.ts";
import type { Emitter } from "./emitter.ts";
import { type FastPath, fastPathsOf } from "./fast-paths.ts";
import { allOf, kindTest, likelyKinds, member, type Operand } from "./operand.ts";
import type { SupportName } from "./support.ts";
import { addingWeight, hasRoom, weightOf } from "./weights.ts";

/** One case of an `if` chain. With no test it is the last. */
export interface Branch {
  readonly test: string | undefined;
  readonly write: () => void;
  /** The kinds of first argument that it is for. */
  readonly takes?: Type;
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
  /** The kinds that the result is likely to have, if that says which list of an array holds it. */
  readonly likely?: Type;
  /** For a call that may change its first argument: a test that it may do so in place. */
  readonly isWritable?: string;
  /** For one that stores its second argument: the containers that grow by it, outermost first. */
  readonly growing?: readonly Operand[];
  /** Kinds of first argument that are not for the fast paths to take. */
  readonly excluded?: Type;
  /** A further name that no host's overload may have for these types, such as `+=`. */
  readonly alsoBuiltIn?: string;
}

/** Whether an operand is expected to be of these kinds alone. Wide integers are always a surprise. */
const isExpectedAs = (operand: Operand, kinds: Type) => mustBe(likelyKinds(operand), kinds | Kind.WideInt);

function isWorthwhile(path: FastPath, { args, likely = Kind.Any }: Operation): boolean {
  if (!path.on.every((kinds, index) => mayBe(likelyKinds(args[index]), kinds))) return false;
  if (path.onlyIfExpected && likelyKinds(args[1]) !== path.on[1]) return false;
  if (path.isIntrinsic && !mayBe(likely, path.type)) return false;
  if (!path.needsHint || args.every((arg) => likelyKinds(arg) !== Kind.Any)) return true;
  // Of push, the array says nothing about the item.
  return path.on.some((kinds, index) => isExpectedAs(args[index], kinds) && !(path.mutates && index === 0));
}

function isAllowed(
  emitter: Emitter,
  path: FastPath,
  { name, args, isWritable, excluded = 0, alsoBuiltIn }: Operation,
): boolean {
  if (mayBe(path.on[0], excluded) || (path.mutates && !isWritable)) return false;
  const types = path.on.map((kinds, index) => args[index].type & kinds);
  const { callees } = emitter.unit;
  if (alsoBuiltIn && callees.of(alsoBuiltIn, types).natives.some((native) => !native.isBuiltIn)) return false;
  return path.isIntrinsic || callees.isBuiltIn(name, types);
}

function isCertain({ when, mutates, on }: FastPath, args: readonly Operand[]): boolean {
  return !when && !mutates && on.every((kinds, index) => !kindTest(args[index], kinds));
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

function choosePaths(emitter: Emitter, operation: Operation): FastPath[] {
  const { name, args, type } = operation;
  const right = args[1]?.constant?.value;
  const bounds = args.map((arg) => arg.bounds ?? UNBOUNDED);
  const facts = {
    bounds,
    right: typeof right === "number" ? right : undefined,
    isSmall: type === Kind.SmallInt,
  };
  const chosen: FastPath[] = [];
  for (const general of fastPathsOf(name, emitter.unit.realm.settings)) {
    if (general.on.length !== args.length || !isWorthwhile(general, operation)) continue;
    const path = general.refine ? { ...general, ...general.refine(facts) } : general;
    const certain = isCertain(path, args);
    if (!(emitter.isHot || certain) || !isAllowed(emitter, path, operation)) continue;
    if (certain) return [...chosen.filter(({ gives }) => gives !== path.gives), path];
    chosen.push(path);
    if (!path.when && path.on.every((kinds, index) => isExpectedAs(args[index], kinds))) break;
  }
  return chosen;
}

/** The fast paths that an operation is likely to take. */
export function fastBranches(emitter: Emitter, operation: Operation): Branch[] {
  if (!emitter.unit.optimizes) return [];
  const { args, result, type, isWritable } = operation;
  return choosePaths(emitter, operation).map((path) => {
    const tests = path.on.map((kinds, index) => kindTest(args[index], kinds));
    const guard = path.when && fill(emitter, path.when, path, operation);
    const growing = emitter.isLimited && path.stores ? (operation.growing ?? [args[0]]) : undefined;
    const weight = growing ? emitter.out.temporary() : "";
    const room =
      growing && hasRoom(emitter, growing[0], `(${weight} = 1 + ${weightOf(emitter, args[1]) ?? 0})`);
    const write = () => {
      if (path.stores) emitter.own(args[1]);
      if (growing) emitter.out.line(addingWeight(growing, weight));
      const code = fill(emitter, path.gives, path, operation);
      if (path.type === Kind.Float && type !== Kind.Float)
        emitter.out.line(`${result} = new ${emitter.use("Float")}(${code});`);
      else if (code !== result) emitter.out.line(`${result} = ${code};`);
    };
    return {
      test: allOf([...tests, path.mutates ? isWritable : undefined, guard, room]),
      write,
      takes: path.on[0],
    };
  });
}

/** A call through a site, by the method for its number of arguments. */
export function siteCall(emitter: Emitter, site: string, args: readonly Operand[]): string {
  const list = args.map((arg) => emitter.boxed(arg)).join(", ");
  return args.length >= 1 && args.length <= 3
    ? `${site}.call${args.length}(d, ${list})`
    : `${site}.call(d, [${list}])`;
}

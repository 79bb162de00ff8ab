import type { Namespace } from "../../runtime/namespace.ts";
import { Realm } from "../../runtime/realm.ts";
import type { OptimizationLevel, Settings } from "../../runtime/settings.ts";
import { Registrar } from "../functions/registrar.ts";
import { operators } from "../modules/standard.ts";
import { toJs, toValue } from "../values/conversion.ts";

type KeysOf<T> = { [Key in keyof Settings]: Settings[Key] extends T ? Key : never }[keyof Settings];

const CONVERTER = { toJs, toValue };
const LEVELS: readonly string[] = ["none", "simple", "full"];

export function checkedLevel(level: OptimizationLevel): OptimizationLevel {
  if (!LEVELS.includes(level)) throw new RangeError(`an optimization level is one of ${LEVELS.join(", ")}`);
  return level;
}

/** An engine's limits and options. */
export abstract class EngineOptions extends Registrar {
  /** @internal */
  readonly realm: Realm = new Realm(this, operators, CONVERTER);

  /** @internal */
  editable(): Namespace {
    return this.realm.registry.own;
  }

  get maxOperations(): number {
    return this.realm.settings.maxOperations;
  }

  /** Every loop turn and call counts as one. 0 is no limit. */
  setMaxOperations(count: number): this {
    return this.#limit("maxOperations", count);
  }

  get maxStringSize(): number {
    return this.realm.settings.maxStringSize;
  }

  /** In UTF-8 bytes, counting all the strings inside a value. 0 is no limit. */
  setMaxStringSize(bytes: number): this {
    return this.#limit("maxStringSize", bytes);
  }

  get maxArraySize(): number {
    return this.realm.settings.maxArraySize;
  }

  /** For arrays and blobs, counting nested items too. 0 is no limit. */
  setMaxArraySize(items: number): this {
    return this.#limit("maxArraySize", items);
  }

  get maxMapSize(): number {
    return this.realm.settings.maxMapSize;
  }

  /** Counting nested entries too. 0 is no limit. */
  setMaxMapSize(entries: number): this {
    return this.#limit("maxMapSize", entries);
  }

  get maxCallLevels(): number {
    return this.realm.settings.maxCallLevels;
  }

  /** 1,000 at first. */
  setMaxCallLevels(levels: number): this {
    return this.#limit("maxCallLevels", levels);
  }

  get maxVariables(): number {
    return this.realm.settings.maxVariables;
  }

  /** In one function or top level. Here 0 allows none, and `Infinity` is no limit. */
  setMaxVariables(count: number): this {
    return this.#limit("maxVariables", count);
  }

  get maxFunctions(): number {
    return this.realm.settings.maxFunctions;
  }

  /** In one script. Here 0 allows none, and `Infinity` is no limit. */
  setMaxFunctions(count: number): this {
    return this.#limit("maxFunctions", count);
  }

  get maxModules(): number {
    return this.realm.settings.maxModules;
  }

  /** Imports in one run. Here 0 allows none, and `Infinity` is no limit. */
  setMaxModules(count: number): this {
    return this.#limit("maxModules", count);
  }

  get maxExprDepths(): [top: number, inFunctions: number] {
    return [this.realm.settings.maxExprDepth, this.realm.settings.maxFunctionExprDepth];
  }

  /** How deeply a script may nest. Both are 256 at first, and 0 is no limit. */
  setMaxExprDepths(top: number, inFunctions: number): this {
    return this.#limit("maxExprDepth", top).#limit("maxFunctionExprDepth", inFunctions);
  }

  get strictVariables(): boolean {
    return this.realm.settings.strictVariables;
  }

  /** Makes an unknown variable or module a syntax error. */
  setStrictVariables(isOn: boolean): this {
    return this.#flag("strictVariables", isOn);
  }

  get failOnInvalidMapProperty(): boolean {
    return this.realm.settings.failOnInvalidMapProperty;
  }

  /** Makes reading a missing key an error, where it would give `()`. */
  setFailOnInvalidMapProperty(isOn: boolean): this {
    return this.#flag("failOnInvalidMapProperty", isOn);
  }

  get fastOperators(): boolean {
    return this.realm.settings.fastOperators;
  }

  /** While it is on, as at first, the host cannot replace an operator for built-in types. */
  setFastOperators(isOn: boolean): this {
    return this.#flag("fastOperators", isOn);
  }

  get exactFloats(): boolean {
    return this.realm.settings.exactFloats;
  }

  /** Compares floats as IEEE 754 does, without Rhai's tolerance. */
  setExactFloats(isOn: boolean): this {
    return this.#flag("exactFloats", isOn);
  }

  get allowLooping(): boolean {
    return this.realm.settings.allowLooping;
  }

  setAllowLooping(isOn: boolean): this {
    return this.#flag("allowLooping", isOn);
  }

  get allowShadowing(): boolean {
    return this.realm.settings.allowShadowing;
  }

  setAllowShadowing(isOn: boolean): this {
    return this.#flag("allowShadowing", isOn);
  }

  get allowAnonymousFn(): boolean {
    return this.realm.settings.allowAnonymousFn;
  }

  setAllowAnonymousFn(isOn: boolean): this {
    return this.#flag("allowAnonymousFn", isOn);
  }

  get allowIfExpression(): boolean {
    return this.realm.settings.allowIfExpression;
  }

  setAllowIfExpression(isOn: boolean): this {
    return this.#flag("allowIfExpression", isOn);
  }

  get allowSwitchExpression(): boolean {
    return this.realm.settings.allowSwitchExpression;
  }

  setAllowSwitchExpression(isOn: boolean): this {
    return this.#flag("allowSwitchExpression", isOn);
  }

  get allowLoopExpressions(): boolean {
    return this.realm.settings.allowLoopExpressions;
  }

  setAllowLoopExpressions(isOn: boolean): this {
    return this.#flag("allowLoopExpressions", isOn);
  }

  get allowStatementExpression(): boolean {
    return this.realm.settings.allowStatementExpression;
  }

  setAllowStatementExpression(isOn: boolean): this {
    return this.#flag("allowStatementExpression", isOn);
  }

  get optimizationLevel(): OptimizationLevel {
    return this.realm.settings.optimizationLevel;
  }

  /** `simple`, as at first, infers types and folds constants; `full` also makes calls that are not volatile. */
  setOptimizationLevel(level: OptimizationLevel): this {
    return this.#set("optimizationLevel", checkedLevel(level));
  }

  get defaultTag(): unknown {
    return this.realm.settings.defaultTag;
  }

  /** What `ctx.tag` gives in a run that has no tag of its own. */
  setDefaultTag(tag: unknown): this {
    this.realm.settings.defaultTag = tag;
    return this;
  }

  #limit(name: KeysOf<number>, limit: number): this {
    if (typeof limit !== "number") throw new TypeError(`${name} must be a number`);
    if (!(limit >= 0) || Math.floor(limit) !== limit)
      throw new RangeError(`${name} must be a whole number, 0 or more`);
    return this.#set(name, limit);
  }

  #flag(name: KeysOf<boolean>, isOn: boolean): this {
    if (typeof isOn !== "boolean") throw new TypeError(`${name} must be true or false`);
    return this.#set(name, isOn);
  }

  #set<Key extends keyof Settings>(name: Key, value: Settings[Key]): this {
    this.realm.settings[name] = value;
    // Compiled code and the order of overloads both depend on the settings.
    this.editable().changed();
    return this;
  }
}

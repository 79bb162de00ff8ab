/** The standard library, whole and in the parts that Rhai has. */
import { addBuiltIns } from "../stdlib/built-in.ts";
import { CORE_PARTS, OPERATORS, PARTS } from "../stdlib/index.ts";
import type { Module } from "./module.ts";
import { Package } from "./package.ts";
import { declarePromises } from "./promise-functions.ts";

export const operators = addBuiltIns(OPERATORS);

function packageOf(...parts: readonly string[]): new () => Package & { init(module: Module): void } {
  return class extends Package {
    init(module: Module): void {
      addBuiltIns(
        parts.flatMap((part) => PARTS[part]),
        module.editable(),
      );
      if (parts.includes("BasicFn")) declarePromises(module);
    }
  };
}

/** All that `new Engine()` has. */
export class StandardPackage extends packageOf(...Object.keys(PARTS)) {}
/** The least that most scripts need: printing, ranges, function pointers and signs. */
export class CorePackage extends packageOf(...CORE_PARTS) {}
export class LanguageCorePackage extends packageOf("LanguageCore") {}
export class ArithmeticPackage extends packageOf("Arithmetic") {}
export class BasicStringPackage extends packageOf("BasicString") {}
export class BasicIteratorPackage extends packageOf("BasicIterator") {}
export class BasicFnPackage extends packageOf("BasicFn") {}
export class BitFieldPackage extends packageOf("BitField") {}
export class LogicPackage extends packageOf("Logic") {}
export class BasicMathPackage extends packageOf("BasicMath") {}
export class BasicArrayPackage extends packageOf("BasicArray") {}
export class BasicBlobPackage extends packageOf("BasicBlob") {}
export class BasicMapPackage extends packageOf("BasicMap") {}
export class BasicTimePackage extends packageOf("BasicTime") {}
export class MoreStringPackage extends packageOf("MoreString") {}

export const standardModule = new StandardPackage().asSharedModule();

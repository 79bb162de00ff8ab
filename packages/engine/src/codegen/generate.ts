import { guess } from "../analysis/guess.ts";
import { infer } from "../analysis/infer.ts";
import type { Unit } from "../analysis/unit.ts";
import type { Environment } from "../runtime/environment.ts";
import type { ScriptSignature } from "../values/pointer.ts";
import { FunctionEmitter } from "./functions.ts";
import { signatureOf } from "./literals.ts";
import { Output } from "./output.ts";
import { SUPPORT } from "./support.ts";
import { Writer } from "./writer.ts";

/** A generated function. Its parameters depend on the kind of entry point that it is. */
export type EntryCode = (...args: unknown[]) => unknown;

export interface CompiledUnit {
  readonly javaScript: string;
  readonly constants: Output["constants"];
  readonly signatures: readonly ScriptSignature[];
  /** Gives the entry points, with call sites of their own. */
  instantiate(environment: Environment): readonly EntryCode[];
}

export function generate(unit: Unit): CompiledUnit {
  const output = new Output(guess(unit));
  const entryNames = infer(unit).map((instance) => output.functionName(instance));
  const functions: string[] = [];
  for (const instance of output.instances) {
    const emitter = new FunctionEmitter(unit, output, instance, instance.body, new Writer(0));
    const name = output.functionName(instance);
    // V8 compiles a function in parentheses at once, which saves parsing a script's top level twice.
    if (instance.body.kind === "script") emitter.writeFunction(`const ${name} = (`, "", ");");
    else emitter.writeFunction("", name, "");
    functions.push(emitter.out.lines.filter(Boolean).join("\n"));
  }
  const { support, constants } = output;
  // Unlike a `const`, a `var` is not checked for being initialized at each use.
  const javaScript = [
    '"use strict";',
    ...(support.size > 0 ? [`var { ${[...support].join(", ")} } = support;`] : []),
    ...(constants.length > 0
      ? [`var ${constants.map(({ name }, index) => `${name} = constants[${index}]`).join(", ")};`]
      : []),
    ...functions,
    `return [${entryNames.join(", ")}];`,
  ].join("\n");
  const factory = new Function("support", "constants", "environment", javaScript);
  return {
    javaScript,
    constants,
    signatures: unit.entries.map(signatureOf),
    instantiate: (environment) =>
      factory(
        SUPPORT,
        constants.map(({ make }) => make(environment)),
        environment,
      ),
  };
}

import { guess } from "../analysis/guess.ts";
import { infer } from "../analysis/infer.ts";
import type { Unit } from "../analysis/unit.ts";
import { signatureOf } from "../analysis/waiting.ts";
import { functionOf } from "../runtime/code-generation.ts";
import type { Environment } from "../runtime/environment.ts";
import type { ScriptSignature } from "../values/pointer.ts";
import { writeFunction } from "./functions.ts";
import { Output } from "./output.ts";
import { SUPPORT } from "./support.ts";
import type { Statement } from "./writer.ts";
import { render } from "./writer.ts";

/** A generated function. Its parameters depend on the kind of entry point that it is. */
export type EntryCode = (...args: unknown[]) => unknown;

export interface RunnableUnit {
  readonly signatures: readonly ScriptSignature[];
  /** Gives the entry points, with call sites of their own. */
  instantiate(environment: Environment): readonly EntryCode[];
}

export interface CompiledUnit extends RunnableUnit {
  readonly javaScript: string;
  readonly constants: Output["constants"];
}

/** Undefined where code cannot be generated. */
export function generate(unit: Unit): CompiledUnit | undefined {
  const output = new Output(unit, guess(unit));
  const entryNames = infer(unit).map((instance) => output.functionName(instance));
  const functions: Statement[] = [];
  for (const instance of output.instances) {
    const name = output.functionName(instance);
    // V8 compiles a function in parentheses at once, which saves parsing a script's top level twice.
    const setting =
      instance.body.kind === "function"
        ? { head: "", name, tail: "" }
        : { head: `const ${name} = (`, name: "", tail: ");" };
    functions.push(writeFunction(unit, output, instance, instance.body, setting));
  }
  const { support, constants } = output;
  // Unlike a `const`, a `var` is not checked for being initialized at each use.
  const javaScript = [
    '"use strict";',
    ...(support.size > 0 ? [`var { ${[...support].join(", ")} } = support;`] : []),
    ...(constants.length > 0
      ? [`var ${constants.map(({ name }, index) => `${name} = constants[${index}]`).join(", ")};`]
      : []),
    ...render(functions),
    `return [${entryNames.join(", ")}];`,
  ].join("\n");
  const factory = functionOf("support, constants, environment", javaScript);
  if (!factory) return undefined;
  return {
    javaScript,
    constants,
    signatures: unit.entries.map((body) => signatureOf(body, output.takenOver(body))),
    instantiate: (environment) =>
      factory(
        SUPPORT,
        constants.map(({ make }) => make(environment)),
        environment,
      ) as EntryCode[],
  };
}

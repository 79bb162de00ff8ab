import { readData } from "@rhaikit/data";
import { type Engine, raw, type Value } from "@rhaikit/engine";
import { FormattingEngine } from "@rhaikit/format";
import { FileModuleResolver } from "@rhaikit/host";
import { fs } from "../builtins.ts";
import { constantsOf, isVariableName } from "../session/constants.ts";
import { Failure, messageOf, UsageError } from "../terminal/failures.ts";
import { stdout } from "../terminal/output.ts";
import { readScript, STDIN } from "./files.ts";

export interface RenderOptions {
  readonly data?: string;
  /** The constant that holds the data. */
  readonly name: string;
  readonly format?: string;
  readonly defines?: readonly string[];
}

function dataIn(engine: Engine, file: string, format: string | undefined): Value {
  if (file !== STDIN && !fs.existsSync(file))
    throw new UsageError(`cannot read ${file}: no such file or folder`);
  try {
    return readData(engine, file, { format });
  } catch (error) {
    throw new Failure(messageOf(error));
  }
}

/** Prints what a template emits; nothing, if it fails half way. */
export function renderTemplate(file: string, { data, name, format, defines = [] }: RenderOptions): void {
  if (file === STDIN && data === STDIN)
    throw new UsageError("the template and the data cannot both come from stdin");
  const engine = new FormattingEngine({ debug: true }).setModuleResolver(new FileModuleResolver());
  if (!isVariableName(engine, name)) throw new UsageError(`--name: "${name}" cannot name a constant`);
  const { text, source } = readScript(file);
  const scope = constantsOf(engine, defines);
  if (data !== undefined) scope.pushConstant(name, raw(dataIn(engine, data, format)));
  const page = engine.formatWithScope(scope, text, { source });
  // Elsewhere the text is exact; on a terminal, the prompt needs a line of its own.
  stdout.write(stdout.isTerminal && !page.endsWith("\n") ? `${page}\n` : page);
}

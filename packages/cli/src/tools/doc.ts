import type { Ast } from "@rhaikit/engine";
import { Host } from "@rhaikit/host";
import { generateDocs, helpText, scriptDefinitions } from "@rhaikit/tools";
import { path } from "../builtins.ts";
import { collectScripts, readScript } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { openSession } from "../session/session.ts";
import { sharedSessions } from "../session/shared-sessions.ts";
import { Failure } from "../terminal/failures.ts";
import { stdout } from "../terminal/output.ts";

/** File names and their texts. */
type Pages = Readonly<Record<string, string>>;

export async function showHelp(name: string, options: SessionOptions): Promise<void> {
  const { found, text } = helpText((await openSession(options)).engine, name);
  if (!found) throw new Failure(text);
  stdout.write(`${text}\n`);
}

async function compileAll(targets: readonly string[], options: SessionOptions): Promise<Ast[]> {
  const sessionFor = sharedSessions(options);
  const asts: Ast[] = [];
  for (const { text, source, folder } of collectScripts(targets).map(readScript)) {
    asts.push((await sessionFor(folder)).engine.compile(text, { source }));
  }
  return asts;
}

function definitionPages(asts: readonly Ast[]): Pages {
  const pages = new Map<string, string>();
  for (const ast of asts) {
    const name = `${path.parse(ast.source ?? "script").name}.d.rhai`;
    if (pages.has(name)) throw new Failure(`two of the scripts would both be written to ${name}`);
    pages.set(name, scriptDefinitions(ast));
  }
  return Object.fromEntries(pages);
}

function writePages(folder: string, pages: Pages): void {
  const { files } = new Host();
  for (const [name, text] of Object.entries(pages)) {
    files.write(path.join(folder, name), text);
    stdout.write(`${path.join(folder, name)}\n`);
  }
}

/** Markdown pages for the scripts, or with none, for the packages. */
export async function writeManual(
  folder: string,
  targets: readonly string[],
  options: SessionOptions,
): Promise<void> {
  const { engine } = await openSession(options);
  const subject = targets.length > 0 ? { ast: await compileAll(targets, options) } : { standard: true };
  writePages(folder, generateDocs(engine, subject));
}

/** `.d.rhai` text for the scripts, or with none, for the packages: in a folder, or else on stdout. */
export async function writeDefinitions(
  folder: string | undefined,
  targets: readonly string[],
  options: SessionOptions,
): Promise<void> {
  if (targets.length > 0) {
    const asts = await compileAll(targets, options);
    if (folder === undefined) stdout.write(asts.map((ast) => scriptDefinitions(ast)).join("\n"));
    else writePages(folder, definitionPages(asts));
    return;
  }
  const definitions = (await openSession(options)).engine.definitions({ headers: true });
  if (folder === undefined) stdout.write(definitions.singleFile());
  else writePages(folder, definitions.files());
}

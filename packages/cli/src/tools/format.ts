import { decodeScript } from "@rhaikit/host";
import type { Project } from "@rhaikit/tools";
import { collectScripts, folderOf, STDIN, sourceOf } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import type { Session } from "../session/session.ts";
import { ExitCode, Failure, messageOf, report } from "../terminal/failures.ts";
import { stderr, stdout } from "../terminal/output.ts";
import { counted } from "../terminal/words.ts";
import { savedLike } from "./encoding.ts";
import { Projects } from "./projects.ts";

function textOf(bytes: Uint8Array, source: string): string {
  try {
    return decodeScript(bytes);
  } catch (error) {
    throw new Failure(`cannot read ${source}: ${messageOf(error)}`);
  }
}

/** Tells whether the file was out of form. */
function formatFile({ host }: Session, project: Project, file: string, onlyChecks: boolean): boolean {
  const source = sourceOf(file);
  const bytes = host.files.read(file);
  const text = textOf(bytes, source);
  const formatted = project.format(text, { source });
  const differs = formatted !== text;
  if (file === STDIN && !onlyChecks) {
    stdout.write(savedLike(bytes, text)(formatted));
  } else if (differs) {
    if (!onlyChecks) host.files.write(file, savedLike(bytes, text)(formatted));
    stdout.write(`${source}\n`);
  }
  return differs;
}

/** Formats in place, and lists the files that change; with `check`, only lists them. */
export async function formatScripts(
  targets: readonly string[],
  { check = false, ...options }: SessionOptions & { readonly check?: boolean },
): Promise<void> {
  const files = collectScripts(targets);
  const projects = new Projects(options);
  let changed = 0;
  for (const file of files) {
    const { session, project } = await projects.at(folderOf(file));
    try {
      if (formatFile(session, project, file, check)) changed++;
    } catch (error) {
      report(error);
      process.exitCode = ExitCode.failed;
    }
  }
  if (check && changed > 0) process.exitCode = ExitCode.failed;
  if (files.includes(STDIN)) return;
  stderr.write(`${check ? "would change" : "changed"} ${changed} of ${counted(files.length, "file")}\n`);
}

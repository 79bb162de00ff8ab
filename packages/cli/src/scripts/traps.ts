import { Ast, renderDiagnostic } from "@rhaikit/engine";
import { trapsBeforeRun } from "@rhaikit/tools/traps";
import type { Session } from "../session/session.ts";
import { usesColor } from "../terminal/output.ts";

/** Several scripts of one command may import the same module. */
const warnedOf = new Set<string | undefined>();

function textOf(ast: Ast): string | undefined {
  let text: string | undefined;
  ast.walk(({ span }) => {
    text = span.file.text;
    return false;
  });
  return text;
}

/** Warns on stderr of each trap in a script that is about to run, and gives the script back. */
export function warnOfTraps({ engine, host }: Session, ast: Ast): Ast {
  for (const trap of trapsBeforeRun(engine, ast)) {
    const warning = renderDiagnostic(trap, textOf(ast), { color: usesColor(host.stderr) });
    host.stderr.write(`${host.mask(warning)}\n`);
  }
  return ast;
}

/** Does the same for each module, when it is first imported. */
export function warnOfTrapsInImports(session: Session): void {
  // `--watch` has put one of its own in front of the session's.
  const inner = session.engine.moduleResolver;
  session.engine.setModuleResolver({
    resolve(engine, path, importer) {
      const ast = inner?.resolve(engine, path, importer);
      if (ast instanceof Ast && !warnedOf.has(ast.source)) warnedOf.add(warnOfTraps(session, ast).source);
      return ast;
    },
  });
}

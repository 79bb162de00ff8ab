import { type Ast, renderDiagnostic } from "@rhaikit/engine";
import { trapsBeforeRun } from "@rhaikit/tools/traps";
import type { Session } from "../session/session.ts";
import { stderr, usesColor } from "../terminal/output.ts";

/** Several scripts of one command may import the same module. */
const shown = new Set<string>();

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
    const warning = renderDiagnostic(trap, textOf(ast), { color: usesColor(stderr) });
    if (!shown.has(warning)) stderr.write(`${host.mask(warning)}\n`);
    shown.add(warning);
  }
  return ast;
}

/** Does the same for each module, when it is first imported. */
export function warnOfTrapsInImports(session: Session): void {
  const seen = new WeakSet<Ast>();
  session.engine.setModuleResolver({
    resolve(engine, path, importer) {
      const ast = session.resolver.resolve(engine, path, importer);
      if (ast && !seen.has(ast)) seen.add(warnOfTraps(session, ast));
      return ast;
    },
  });
}

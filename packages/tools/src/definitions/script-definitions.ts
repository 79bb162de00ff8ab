import type { Ast } from "@rhaikit/engine";
import { scriptSignature } from "../docs/signatures.ts";
import { outlineOf } from "../outline.ts";

/** The `.d.rhai` text for what a script offers to those that import it. */
export function scriptDefinitions(ast: Ast): string {
  const { variables, scriptFunctions } = outlineOf(ast);
  const entries = [
    ast.doc,
    ...variables.map(({ name }) => `const ${name};`),
    ...scriptFunctions.map((header) =>
      [...header.comments, `fn ${scriptSignature(header)} -> ?;`].join("\n"),
    ),
  ];
  return `${entries.filter(Boolean).join("\n\n")}\n`;
}

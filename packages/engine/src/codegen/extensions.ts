/** Constructs that hand control to the host: imports, custom syntax and the debugger. */
import type * as Tree from "../analysis/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { Kind } from "../values/kind.ts";
import { writeBranches } from "./branches.ts";
import type { Emitter } from "./emitter.ts";
import { DISCARD, type Operand, UNIT_OPERAND } from "./operand.ts";

export function frameAt(emitter: Emitter, span: Span | undefined): string {
  return `{ site: ${emitter.site({ name: "", span, maySuspend: true })}, depth: d, scope, self }`;
}

export function debuggerOf(emitter: Emitter): string {
  return emitter.output.constant(() => emitter.unit.realm.hooks.debugger);
}

export function emitProbe(emitter: Emitter, { probe, span }: Tree.Expr & { kind: "probe" }): Operand {
  emitter.beforeAnyWrite();
  emitter.out.line(
    `yield* ${debuggerOf(emitter)}.probe(${frameAt(emitter, span)}, ${emitter.output.constant(() => probe)});`,
  );
  return UNIT_OPERAND;
}

export function emitImport(emitter: Emitter, { path, alias, isTopLevel, span }: Tree.Import): Operand {
  const pathCode = emitter.boxed(emitter.value(path));
  const site = emitter.site({ name: "import", span, maySuspend: true });
  const args = [site, "d", pathCode, emitter.output.literal(alias), isTopLevel];
  emitter.settle(emitter.out.hold(`${emitter.use("importModule")}(${args.join(", ")})`));
  return UNIT_OPERAND;
}

export function emitCustom(emitter: Emitter, { syntax, inputs, landings, span }: Tree.Custom): Operand {
  const { out, output, unit } = emitter;
  const list = out.hold("[]");
  for (const [index, body] of inputs.entries()) {
    emitter.nested(
      body,
      `${list}.push({ syntax: ${output.constant(() => syntax.inputs[index])}, run: `,
      " });",
    );
  }
  const result = out.temporary();
  const call = output.constant(() => unit.realm.customHandler(syntax.keyword));
  emitter.beforeAnyWrite();
  const write = () =>
    out.line(
      `${result} = yield* ${call}(${frameAt(emitter, span)}, ${list}, ${output.constant(() => syntax.state)});`,
    );
  if (landings.size === 0) {
    write();
    return { code: result, type: Kind.Any };
  }
  out.block("try", write);
  out.block("catch (escaped)", () => {
    const branches = [...landings].map(([keyword, jump]) => ({
      test: `escaped instanceof ${emitter.use("Jump")} && escaped.keyword === "${keyword}"`,
      write: () => emitter.into(jump, DISCARD),
    }));
    writeBranches(emitter, [...branches, { test: undefined, write: () => out.line("throw escaped;") }]);
  });
  return { code: result, type: Kind.Any };
}

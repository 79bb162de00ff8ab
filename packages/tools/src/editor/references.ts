import type { Declaration } from "../definitions/read.ts";
import { type Definition, meaningAt } from "./meaning.ts";
import { isSame, type Occurrence, occurrenceAt, occurrencesIn, variableId } from "./occurrences.ts";
import type { ScriptView } from "./script-view.ts";

/** The other scripts that have a word somewhere in their text. */
export type Search = (word: string) => readonly ScriptView[];

/** Whether no other script can name it. */
function isLocal({ home, id }: Occurrence): boolean {
  const isTopLevel = home?.tree.statements.some(
    (node) => node.kind === "let" && variableId(node.name.span) === id,
  );
  return home !== undefined && id.startsWith("variable ") && !isTopLevel;
}

/** The scripts in which a name may stand for the same as this one. */
export function scriptsAround(script: ScriptView, target: Occurrence, search: Search): ScriptView[] {
  return [...new Set([script, target.home ?? script, ...(isLocal(target) ? [] : search(target.name))])];
}

export function sameAs(target: Occurrence, script: ScriptView): Occurrence[] {
  return occurrencesIn(script).filter((each) => isSame(each, target));
}

function declarationsOf(
  { id, kind, name }: Occurrence,
  receiver: string | undefined,
  all: readonly Declaration[],
): Definition[] {
  const [what, path] = id.split(" ");
  const roles = what === "property" ? ["getter", "setter"] : [what];
  // A module's function may also be a method of its types.
  const isNamed = (other: string) =>
    other === path || (/^(method|property)$/.test(kind) && other.endsWith(`::${path}`));
  const named = all.filter((each) => roles.includes(each.role) && isNamed(each.name));
  const fitting = named.filter((each) => each.receiver === receiver);
  return (fitting.length > 0 || receiver === "map" ? fitting : named).map(({ source, text, offset }) => ({
    source,
    span: { file: { text }, start: offset, end: offset + name.length },
  }));
}

/** Where the name at an offset is defined: in a script, or else in the host's definitions. */
export function definitionsAt(
  script: ScriptView,
  offset: number,
  declared: readonly Declaration[],
): readonly Definition[] {
  const target = occurrenceAt(script, offset);
  // Its tokens still say much about a name in a statement that does not parse.
  if (!target) return meaningAt(script, offset)?.definitions ?? [];
  const { home } = target;
  if (!home) {
    const receiver = script.inspection.argumentTypes(target.span.start)?.[0];
    const found = declarationsOf(target, receiver, declared).filter(({ source }) => source !== undefined);
    return found.length > 0 ? found : (meaningAt(script, offset)?.definitions ?? []);
  }
  if (target.kind === "module" && home === script) {
    const source = script.scriptAt(target.name, offset)?.source;
    if (source !== undefined) return [{ source, span: undefined }];
  }
  const all = sameAs(target, home).filter(({ role }) => role === "definition");
  const fitting = all.filter(({ arity }) => arity === target.arity);
  const source = home === script ? undefined : home.setting.source;
  return (fitting.length > 0 ? fitting : all).map(({ span }) => ({ span, source }));
}

/** Renames only where that is sure to change nothing else: the result is resolved again, and compared. */
import { type Syntax, walkSyntax } from "@rhaikit/engine";
import { type Occurrence, occurrenceAt, occurrencesIn, variableId } from "./occurrences.ts";
import { type Search, sameAs, scriptsAround } from "./references.ts";
import { ScriptView } from "./script-view.ts";

/** Its message tells the user why. */
export class RenameRefusal extends Error {}

/** By script, the names to replace. */
export type Renaming = ReadonlyMap<ScriptView, readonly Occurrence[]>;

function refuse(reason: string): never {
  throw new RenameRefusal(reason);
}

const titleOf = ({ setting }: ScriptView) => setting.source?.replace(/.*[\\/]/, "") ?? "the script";

export function renamableAt(script: ScriptView, offset: number): Occurrence {
  if (script.tree.errors.length > 0) refuse(`${titleOf(script)} has a syntax error`);
  const target = occurrenceAt(script, offset) ?? refuse("there is no name here");
  if (target.kind === "property")
    refuse("a property or key cannot be renamed, since its uses are not all known");
  return target.home ? target : refuse(`no script defines \`${target.name}\``);
}

/** The way in which a script may get at a name that is not written as one, if it has any. */
function lookupByText(script: ScriptView, target: Occurrence, names: readonly string[]): string | undefined {
  const isFunction = target.id.startsWith("function ");
  const known = new Set(occurrencesIn(script).map(({ span }) => span.start - 1));
  const isQuoted = script.tree.tokens.some(
    ({ kind, value, span }) =>
      (kind === "string" || kind === "text") && names.includes(value) && !known.has(span.start),
  );
  const isFree = occurrencesIn(script).some(
    ({ name, home, kind }) => !home && kind === "variable" && names.includes(name),
  );
  const wayOf = (node: Syntax.Node) => {
    if (node.kind === "binary")
      return /^!?in$/.test(node.operator.text) && isFunction && names.includes("contains") && "in";
    if (node.kind !== "call") return false;
    const [first] = node.args;
    const text = first?.kind === "literal" ? String(first.value) : undefined;
    if (node.name.text === "eval")
      return (text?.split(/\W+/).some((word) => names.includes(word)) ?? true) && "eval";
    if (isFunction)
      return /^(Fn|is_def_fn)$/.test(node.name.text) && text === undefined && isQuoted && node.name.text;
    if (node.inCallerScope) return isFree && `${node.name.text}!`;
    return node.name.text === "is_def_var" && (text === undefined || names.includes(text)) && "is_def_var";
  };
  let way: string | false = false;
  walkSyntax(script.tree.statements, (node) => {
    way = wayOf(node);
    return !way;
  });
  return way || undefined;
}

function mayImportUnseen(script: ScriptView, { name, home }: Occurrence): boolean {
  const unseen = script.imports.filter(({ found }) => !found).map(({ alias }) => `${alias}::${name}`);
  return script !== home && occurrencesIn(script).some(({ id }) => unseen.includes(id.split(" ")[1]));
}

/** Of several top-level variables of one name, a function sees whichever was defined last when it runs. */
function isOneOfSeveral({ home, id, name }: Occurrence, newName: string): boolean {
  if (!home) return false;
  const lets = home.tree.statements.filter((node) => node.kind === "let");
  const isSeen = (text: string) =>
    home.setting.host?.functionsSeeTopLevel || home.text.includes(`global::${text}`);
  return (
    lets.some((node) => variableId(node.name.span) === id) &&
    lets.some(
      ({ name: { text, span } }) => variableId(span) !== id && [name, newName].includes(text) && isSeen(text),
    )
  );
}

/** Which function a method call reaches may depend on its receiver. */
function isAmbiguousMethod(
  { home, name }: Occurrence,
  renaming: Renaming,
  names: readonly string[],
): boolean {
  if (!home || ![...renaming.values()].flat().some(({ kind }) => kind === "method")) return false;
  const isTyped = home.functions.some((node) => node.name.text === name && node.thisType !== undefined);
  const isKey = (each: Occurrence) => each.kind === "property" && names.includes(each.name);
  return (
    (isTyped && names.some((each) => home.setting.catalog.functions.has(each))) ||
    [...renaming.keys()].some((script) => occurrencesIn(script).some(isKey))
  );
}

function edited({ text }: ScriptView, places: readonly Occurrence[], name: string): string {
  const kept = places.map(({ span }, index) => text.slice(places[index - 1]?.span.end ?? 0, span.start));
  return [...kept, text.slice(places.at(-1)?.span.end ?? 0)].join(name);
}

/** Refuses unless the edited names, and no others, stand for the same thing afterwards. */
function verify(target: Occurrence, renaming: Renaming, name: string): void {
  const after = new Map<ScriptView, ScriptView>();
  for (const [script, places] of renaming) {
    const open = (source: string) => {
      const other = script.setting.open?.(source);
      return other && (after.get(other) ?? other);
    };
    after.set(script, new ScriptView({ ...script.setting, open }, edited(script, places, name)));
  }
  const afterOf = (script: ScriptView) => after.get(script) ?? script;
  const startsIn = (script: ScriptView) =>
    (renaming.get(script) ?? []).map(
      ({ span }, index) => span.start + index * (name.length - target.name.length),
    );
  if ([...after.values()].some(({ tree }) => tree.errors.length > 0))
    refuse(`\`${name}\` cannot be a name here`);
  const home = target.home as ScriptView;
  const renamed = occurrenceAt(afterOf(home), startsIn(home)[0]);
  for (const script of renaming.keys()) {
    const starts = renamed ? sameAs(renamed, afterOf(script)).map(({ span }) => span.start) : [];
    if (starts.join() !== startsIn(script).join())
      refuse(`\`${name}\` would be mixed up with something else of that name in ${titleOf(script)}`);
  }
}

/** Throws a `RenameRefusal` if the scripts might then run otherwise. */
export function rename(script: ScriptView, offset: number, name: string, search: Search): Renaming {
  const target = renamableAt(script, offset);
  if (!/^_*[A-Za-z]\w*$/.test(name)) refuse(`\`${name}\` cannot be a name`);
  if (isOneOfSeveral(target, name)) refuse("functions see another top-level variable by the same name");
  const names = [target.name, name];
  // A script that has the new name may come to mean the renamed thing by it.
  const scripts = scriptsAround(script, target, () => names.flatMap(search));
  const renaming = new Map(scripts.map((each) => [each, sameAs(target, each)]));
  for (const [each, places] of renaming) {
    const isBroken = each.tree.errors.length > 0 && each.tree.tokens.some(({ text }) => text === target.name);
    if (isBroken) refuse(`${titleOf(each)} has a syntax error`);
    if (!target.id.startsWith("module ") && mayImportUnseen(each, target))
      refuse(`${titleOf(each)} takes \`${target.name}\` from an import that cannot be followed`);
    const way = places.length > 0 ? lookupByText(each, target, names) : undefined;
    if (way) refuse(`${titleOf(each)} may get at the name through \`${way}\``);
  }
  const changed = new Map([...renaming].filter(([, places]) => places.length > 0));
  if (isAmbiguousMethod(target, changed, names))
    refuse("a method call by this name may reach a map's function or a built-in one");
  verify(target, new Map([...renaming].filter(([each]) => each.tree.errors.length === 0)), name);
  return changed;
}

/** Variables that are found by name at run time. */
import { fail } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import { Pointer } from "../values/pointer.ts";
import { type Receiver, share, type Value } from "../values/value.ts";
import { variableNotFound } from "./faults.ts";
import type { Site } from "./site.ts";
import { Cell, Variables } from "./variables.ts";

/** What a name means when no variable has it: a constant of the script or a module, or a function. */
function constantNamed({ environment, realm, name }: Site): Cell | undefined {
  if (environment.constants.has(name)) return new Cell(name, environment.constants.get(name), true);
  if (environment.headers.some((header) => header.name === name)) {
    return new Cell(name, Pointer.named(name, environment), true);
  }
  const global = realm.registry.mention(name).variable(name);
  return global && new Cell(name, share(global.value), true);
}

export function outerCell(site: Site, scope?: Variables): Cell {
  const hint = () =>
    site.info.advice?.() ?? didYouMean(site.name, scope?.cells.map((cell) => cell.name) ?? []);
  return (
    site.environment.context?.find(site.name) ??
    constantNamed(site) ??
    site.fail(() => variableNotFound(site.name, hint()))
  );
}

export function findCell(site: Site, depth: number, scope: Variables, self: Receiver | undefined): Cell {
  const { variable } = site.realm.hooks;
  const supplied = variable?.(site.name, { site, depth, scope, self });
  if (supplied) return new Cell(site.name, share(supplied.value), true);
  return scope.find(site.name) ?? outerCell(site, scope);
}

/** The variables of a closure's call: those that it captured, and then its own. */
export function closureScope(captured: readonly Cell[]): Variables {
  return new Variables(captured.slice());
}

export interface NewVariable {
  readonly isConstant: boolean;
  readonly nestingLevel: number;
}

export function tooManyVariables(site: Site): never {
  const limit = site.realm.settings.maxVariables;
  return site.fail(() => fail("TooManyVariables", `the script defines more than ${limit} variables`));
}

/** Asks the host before a `let` or `const` is evaluated. */
export function checkDefinition(
  site: Site,
  depth: number,
  scope: Variables,
  self: Receiver | undefined,
  definition: NewVariable,
): void {
  const { name, realm } = site;
  const { isConstant: isConst, nestingLevel } = definition;
  const willShadow = scope.find(name) !== undefined;
  const info = { name, isConst, nestingLevel, willShadow, isRuntime: true };
  if (realm.hooks.defineVariable?.(info, { site, depth, scope, self }) !== false) return;
  site.fail(() =>
    fail("ForbiddenVariable", `this engine does not allow \`${name}\` to be defined`, {
      fields: { variable: name },
    }),
  );
}

export function defineCell(site: Site, scope: Variables, value: Value, isConstant: boolean): Cell {
  const { maxVariables } = site.realm.settings;
  if (scope.cells.length >= maxVariables && !scope.find(site.name)) tooManyVariables(site);
  return scope.push(site.name, value, isConstant);
}

export function exportCell(cell: Cell, alias: string): void {
  cell.aliases = [...(cell.aliases ?? []), alias];
}

export function isDefined(site: Site, scope: Variables, name: string): boolean {
  return scope.find(name) !== undefined || site.environment.constants.has(name);
}

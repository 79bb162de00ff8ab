/** What a script can learn about its functions. */

import { optional } from "../functions/param-kinds.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import type { Namespace } from "../runtime/namespace.ts";
import { active } from "../runtime/run.ts";
import { importsOf } from "../runtime/site.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { makeText } from "../values/string.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { ARRAY, BOOL, INDEX, POINTER, STRING } from "./kinds.ts";

interface Listed {
  readonly header: FunctionHeader;
  readonly namespace?: string;
}

function* moduleFunctions(namespace: string, module: Namespace): Generator<Listed> {
  for (const script of module.scripts) {
    for (const header of script.headers) yield { header, namespace };
  }
  for (const [name, child] of module.children) yield* moduleFunctions(`${namespace}::${name}`, child);
}

function* visibleFunctions(): Generator<Listed> {
  const { environment, realm } = active.site;
  const { namespaces } = realm.registry;
  for (const script of [environment, ...namespaces.flatMap((module) => module.scripts)]) {
    for (const header of script.headers) yield { header };
  }
  const staticModules = namespaces.flatMap((module) => [...module.children]);
  for (const [name, module] of [...importsOf(environment), ...staticModules])
    yield* moduleFunctions(name, module);
}

function describe({ header, namespace }: Listed): RhaiMap {
  const map = RhaiMap.of([
    ["name", header.name],
    ["access", header.access],
    ["is_anonymous", header.name.startsWith("anon$")],
    ["params", RhaiArray.of([...header.params])],
  ]);
  if (namespace !== undefined) map.set("namespace", namespace);
  if (header.thisType !== undefined) map.set("this_type", makeText(header.thisType));
  return map;
}

function listFunctions(name?: string, arity?: number): RhaiArray {
  const matches = ({ header }: Listed) =>
    (name === undefined || header.name === name) && (arity === undefined || header.params.length === arity);
  return RhaiArray.of([...visibleFunctions()].filter(matches).map(describe));
}

export const FUNCTION_LISTS: BuiltIn[] = [
  builtIn("get_fn_metadata_list", {
    params: { name: optional(STRING), arity: optional(INDEX) },
    returns: ARRAY,
    doc: "Describes the script functions in reach, as maps with `name`, `params`, `access` and `is_anonymous`, and with `namespace` and `this_type` where they apply.",
    example: 'fn area(w, h) { w * h } get_fn_metadata_list("area")[0].params // => ["w", "h"]',
    volatile: true,
    run: ({ name, arity }) => listFunctions(name, arity),
  }),
];

export const POINTERS: BuiltIn[] = [
  builtIn("name", {
    params: { pointer: POINTER },
    returns: STRING,
    property: "also",
    doc: "Gives the name of the function that a pointer refers to.",
    example: 'Fn("abs").name // => "abs"',
    run: ({ pointer }) => pointer.name,
  }),
  builtIn("is_anonymous", {
    params: { pointer: POINTER },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a pointer refers to a closure.",
    example: "(|x| x).is_anonymous // => true",
    run: ({ pointer }) => pointer.isAnonymous,
  }),
];

import { type Ast, type Engine, type ModuleInfo, nearNames } from "@rhaikit/engine";
import { Catalog, moduleAt } from "../catalog.ts";
import { KEYWORD_TOPICS } from "./keywords.ts";
import type { Topic } from "./markdown.ts";
import { isIdentifier } from "./signatures.ts";
import { functionTopics, moduleText, namesIn, scriptTopic, topicsIn, variableLabel } from "./topics.ts";

export interface Help {
  readonly found: boolean;
  /** Plain text, with no line break at its end. If nothing was found, it gives the near names. */
  readonly text: string;
}

const WIDTH = 96;
const MOST_SUGGESTIONS = 8;

/** Breaks long lines at spaces, except in code. */
function wrapped(text: string): string {
  let isCode = false;
  const lines = text.split("\n").map((line) => {
    if (line.trimStart().startsWith("```")) isCode = !isCode;
    return isCode || line.length <= WIDTH
      ? line
      : line.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, "g"), "$1\n").trimEnd();
  });
  return lines.join("\n");
}

function plain({ signatures, doc, example }: Topic): string {
  const details = [wrapped(doc), example].filter(Boolean).join("\n\n");
  return [...signatures, details.replace(/^(?=.)/gm, "    ")].join("\n").trimEnd();
}

function listing(
  title: string,
  doc: string | undefined,
  lists: Readonly<Record<string, readonly string[]>>,
): Topic {
  const lines = Object.entries(lists)
    .filter(([, names]) => names.length > 0)
    .map(([label, names]) => `${label}: ${[...new Set(names)].sort().join(", ")}`);
  return { signatures: [title], doc: [doc, ...lines].filter(Boolean).join("\n\n") };
}

function moduleTopic(module: ModuleInfo, title: string): Topic {
  return listing(title, moduleText(module), {
    Types: module.types.map(({ name }) => name),
    Modules: module.modules.map(({ name }) => name as string),
    Names: namesIn(module).filter(isIdentifier),
  });
}

function typeTopics(catalog: Catalog, name: string): Topic[] {
  const members = catalog.membersOf(name).filter((info) => isIdentifier(info.name));
  const type = catalog.types.find((each) => each.name === name);
  if (!type && members.length === 0) return [];
  const names = (role: string) => members.filter((info) => info.role === role).map((info) => info.name);
  return [listing(`type ${name}`, type?.doc, { Properties: names("getter"), Methods: names("function") })];
}

/** `Table.len` is a member of a type, and `a::f` of a module. */
export function topicsNamed(catalog: Catalog, name: string): Topic[] {
  const [, type, member] = /^(\w+)\.(\w+)$/.exec(name) ?? [];
  if (member) return functionTopics(catalog.membersOf(type).filter((info) => info.name === member));
  const path = name.split("::");
  const module = moduleAt(catalog.modules, path);
  const asModule = module ? [moduleTopic(module, `module ${name}`)] : [];
  if (path.length > 1) {
    const parent = moduleAt(catalog.modules, path.slice(0, -1));
    return [
      ...(parent ? topicsIn(parent, path[path.length - 1], name.replace(/\w*$/, "")) : []),
      ...asModule,
    ];
  }
  const keyword = KEYWORD_TOPICS.get(name);
  return [
    ...(keyword ? [keyword] : []),
    ...catalog.scriptFunctions.filter((header) => header.name === name).map((header) => scriptTopic(header)),
    ...functionTopics(catalog.overloads(name)),
    ...catalog.variables
      .filter((each) => each.name === name)
      .map((each) => ({ signatures: [variableLabel(each)], doc: "" })),
    ...typeTopics(catalog, name),
    ...asModule,
    ...catalog.packages
      .filter((each) => each.name === name)
      .map((each) => moduleTopic(each, `package ${name}`)),
  ];
}

function allNames(catalog: Catalog): string[] {
  const inside = (module: ModuleInfo, path: string): string[] => [
    path,
    ...namesIn(module).map((name) => `${path}::${name}`),
    ...module.modules.flatMap((child) => inside(child, `${path}::${child.name}`)),
  ];
  return [
    ...catalog.functions.keys(),
    ...KEYWORD_TOPICS.keys(),
    ...[...catalog.scriptFunctions, ...catalog.variables, ...catalog.types, ...catalog.packages].flatMap(
      ({ name }) => name ?? [],
    ),
    ...catalog.modules.flatMap((module) => inside(module, module.name as string)),
  ];
}

/** What there is to say about a function, property, constant, type, module, package or keyword. */
export function helpText(
  engine: Engine,
  query: string,
  { ast }: { readonly ast?: Ast | undefined } = {},
): Help {
  const name = query.trim().replace(/\(\)$/, "") || query.trim();
  const catalog = new Catalog(engine);
  const own = ast?.iterFunctions() ?? [];
  const topics = [
    ...own.filter((header) => header.name === name).map((header) => scriptTopic(header)),
    ...topicsNamed(catalog, name),
  ];
  if (topics.length > 0) return { found: true, text: topics.map(plain).join("\n\n") };
  const names = [...own.map((header) => header.name), ...allNames(catalog)];
  const containing =
    name.length < 3 ? [] : names.filter((other) => other.toLowerCase().includes(name.toLowerCase()));
  const near = [...new Set([...nearNames(name, names), ...containing.sort((a, b) => a.length - b.length)])];
  const list = near.slice(0, MOST_SUGGESTIONS).map((other) => `\`${other}\``);
  return {
    found: false,
    text: `nothing is named \`${name}\`${list.length > 0 ? `; did you mean ${list.join(", ")}?` : ""}`,
  };
}

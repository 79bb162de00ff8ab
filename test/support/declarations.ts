/** Reads what a built package exports from its declaration files, one line for each name and member. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PACKAGES = join(import.meta.dirname, "..", "..", "packages");
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const|enum) (\w+)/;
const LINK = /^(import|export) (?:type )?(?:\{(.*)\}|\*) from "(.+)";$/s;

interface Found {
  file: string;
  statements: string[];
}

export const entryOf = (name: string) => join(PACKAGES, name, "dist", "types", "index.d.ts");

function statementsIn(file: string): string[] {
  const text = readFileSync(file, "utf8").replace(/^ *\/\*\*[\s\S]*?\*\/\r?\n/gm, "");
  return text.split(/\r?\n(?=[a-z])/).map((statement) => statement.trim());
}

function linksIn(file: string) {
  return statementsIn(file).flatMap((statement) => {
    const [, keyword, list, from] = LINK.exec(statement) ?? [];
    if (!from?.startsWith(".")) return [];
    const target = join(dirname(file), from.replace(/\.ts$/, ".d.ts"));
    const names = list
      ?.split(",")
      .map((item) =>
        item
          .trim()
          .replace(/^type /, "")
          .split(" as "),
      )
      .filter(([original]) => original);
    return [
      {
        isExport: keyword === "export",
        target,
        names: names?.map(([original, alias]) => ({ original, name: alias ?? original })),
      },
    ];
  });
}

function find(file: string, name: string): Found | undefined {
  const statements = statementsIn(file).filter((statement) => DECLARATION.exec(statement)?.[1] === name);
  if (statements.length > 0) return { file, statements };
  for (const { target, names } of linksIn(file)) {
    const original = names ? names.find((entry) => entry.name === name)?.original : name;
    const found = original ? find(target, original) : undefined;
    if (found) return found;
  }
  return undefined;
}

export function exportedNames(file: string): string[] {
  const own = statementsIn(file).flatMap(
    (statement) => (statement.startsWith("export") && DECLARATION.exec(statement)?.[1]) || [],
  );
  const passedOn = linksIn(file).filter(({ isExport }) => isExport);
  return [
    ...own,
    ...passedOn.flatMap(({ target, names }) => names?.map(({ name }) => name) ?? exportedNames(target)),
  ];
}

/** The members of a class or interface, with those that it inherits. */
function membersOf({ file, statements: [statement] }: Found): string[] {
  const [head, ...lines] = statement.split(/\r?\n/);
  const own = lines
    .slice(0, -1)
    .join("\n")
    .split(/\n(?= {4}[^ }])/)
    .map((member) => member.replace(/\s+/g, " ").trim());
  const baseName = /\bextends (\w+)(?:<.*>)? (?:implements .* )?\{$/.exec(head)?.[1];
  const base = baseName ? find(file, baseName) : undefined;
  const inherited = base && / (class|interface) /.test(base.statements[0]) ? membersOf(base) : [];
  return [...own, ...inherited].filter((member) => member !== "" && !/^(#private|private )/.test(member));
}

export function describeExport(file: string, name: string): string[] {
  const found = find(file, name);
  if (!found) throw new Error(`${file} exports ${name}, which is not declared`);
  const bare = found.statements.map((statement) => statement.replace(/^(export )?(declare )?/, ""));
  const kind = /^(?:abstract )?(class|interface) /.exec(bare[0])?.[1];
  if (!kind) return bare.map((statement) => `${name}: ${statement.replace(/\s+/g, " ")}`);
  return [`${name}: ${kind}`, ...membersOf(found).map((member) => `${name}: ${member}`)];
}

/** Reference pages in Markdown: one for each module and each type, and an index. */
import type { Ast, Engine, ModuleInfo, TypeInfo } from "@rhaikit/engine";
import { outlineOf } from "../outline.ts";
import { codeSpan, prose, topicMarkdown } from "./markdown.ts";
import { isIdentifier } from "./signatures.ts";
import { moduleText, namesIn, topicsIn } from "./topics.ts";

export interface DocsOptions {
  /** Scripts to document, in place of the engine's own modules. */
  readonly ast?: Ast | readonly Ast[] | undefined;
  /** Whether to include the standard library and the operators: true unless given. */
  readonly standard?: boolean | undefined;
}

interface Page {
  readonly file: string;
  readonly title: string;
  readonly text: string;
  contents: ModuleInfo;
  /** What goes before its names in a script. */
  readonly path: string;
  readonly related: Page[];
}

const NOTHING: ModuleInfo = {
  name: undefined,
  doc: "",
  functions: [],
  scriptFunctions: [],
  types: [],
  variables: [],
  modules: [],
};

class Book {
  readonly pages: Page[] = [];
  /** In lower case, since some file systems ignore case. */
  private readonly files = new Set(["index"]);

  /** Several modules may have functions for one type. */
  private readonly typePages = new Map<string, Page>();

  /** The functions whose first parameter is of one of a module's own types go on that type's page. */
  addModule(module: ModuleInfo, title: string, path: string): Page[] {
    const types = module.types.filter(({ name }) => !name.startsWith("type "));
    const ownerOf = ({ params, isGlobal }: ModuleInfo["functions"][number]) =>
      isGlobal ? types.find(({ name }) => name === params[0]?.type) : undefined;
    const contents = { ...module, functions: module.functions.filter((info) => !ownerOf(info)) };
    const isEmpty = namesIn(contents).length === 0 && module.doc === "" && module.name === undefined;
    const page = isEmpty ? undefined : this.add(title, title, moduleText(module), contents, path);
    const typePage = (type: TypeInfo) => {
      const functions = module.functions.filter((info) => ownerOf(info) === type);
      const shared =
        this.typePages.get(type.name) ??
        this.add(`type-${type.name}`, type.name, type.doc ?? "", NOTHING, "");
      this.typePages.set(type.name, shared);
      shared.contents = { ...NOTHING, functions: [...shared.contents.functions, ...functions] };
      return shared;
    };
    const related = [
      ...types.map(typePage),
      ...module.modules.flatMap((child) =>
        this.addModule(child, `${path}${child.name}`, `${path}${child.name}::`),
      ),
    ];
    page?.related.push(...related);
    return page ? [page] : related;
  }

  private add(name: string, title: string, text: string, contents: ModuleInfo, path: string): Page {
    const stem =
      name
        .replace(/[^\p{L}\p{N}_]+/gu, "-")
        .replace(/^-|-$/g, "")
        .slice(0, 100) || "module";
    let file = stem;
    for (let count = 2; this.files.has(file.toLowerCase()); count++) file = `${stem}-${count}`;
    this.files.add(file.toLowerCase());
    const page = { file: `${file}.md`, title, text, contents, path, related: [] };
    this.pages.push(page);
    return page;
  }
}

function outline(pages: readonly Page[], margin = ""): string[] {
  return pages.flatMap(({ file, title, text, related }) => {
    const summary = /^[^#`\n].*?(?:\.(?=\s)|$)/.exec(text.split("\n\n")[0].replaceAll("\n", " "))?.[0];
    return [
      `${margin}- [${codeSpan(title)}](${file})${summary ? `: ${prose(summary)}` : ""}`,
      ...outline(related, `${margin}  `),
    ];
  });
}

function pageText({ title, text, contents, path, related }: Page): string {
  const names = namesIn(contents);
  // Headings that differ only in case get numbered anchors.
  const seen = new Map<string, number>();
  const links = names.filter(isIdentifier).map((name) => {
    const count = seen.get(name.toLowerCase()) ?? 0;
    seen.set(name.toLowerCase(), count + 1);
    return `[${codeSpan(name)}](#${name.toLowerCase()}${count > 0 ? `-${count}` : ""})`;
  });
  const ordered = [...names.filter(isIdentifier), ...names.filter((name) => !isIdentifier(name))];
  const sections = ordered.flatMap((name) => [
    `## ${codeSpan(name)}`,
    ...topicsIn(contents, name, path).map((topic) => topicMarkdown(topic, 2)),
  ]);
  const parts = [
    `# ${codeSpan(title)}`,
    prose(text, 1),
    outline(related).join("\n"),
    links.join(", "),
    ...sections,
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

/** Markdown pages by file name. */
export function generateDocs(
  engine: Engine,
  { ast, standard = true }: DocsOptions = {},
): Record<string, string> {
  const modules = ast ? [ast].flat().map(outlineOf) : engine.describe({ standard });
  const book = new Book();
  const unnamed = ast ? "script" : "global";
  const roots = modules
    .toSorted((a, b) => Number((a.name ?? "") > (b.name ?? "")) - Number((a.name ?? "") < (b.name ?? "")))
    .flatMap((module) =>
      book.addModule(ast ? { ...module, name: module.name ?? unnamed } : module, module.name ?? unnamed, ""),
    );
  const index = `# Reference\n\n${outline(roots).join("\n")}\n`;
  return Object.fromEntries([["index.md", index], ...book.pages.map((page) => [page.file, pageText(page)])]);
}

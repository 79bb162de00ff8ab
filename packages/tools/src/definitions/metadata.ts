/** Reads the JSON that Rhai's `gen_fn_metadata_to_json` writes. */
import { type FunctionInfo, type ModuleInfo, RhaiError } from "@rhaikit/engine";
import { commentText, splitExample } from "../docs/comments.ts";
import { isIdentifier } from "../docs/signatures.ts";
import { DEEPEST_MODULE, DEFAULT_PRECEDENCE, type Declaration, type Definitions } from "./read.ts";
import { typeFrom } from "./type-names.ts";

type Fields = Readonly<Record<string, unknown>>;

const ROLES: ReadonlyMap<string, Pick<FunctionInfo, "role"> & { name?: string }> = new Map([
  ["get$", { role: "getter" }],
  ["set$", { role: "setter" }],
  ["index$get$", { role: "indexGetter", name: "[]" }],
  ["index$set$", { role: "indexSetter", name: "[]=" }],
]);
/** More than any function has, so that a count alone cannot ask for a huge list. */
const MOST_PARAMETERS = 255;

const textIn = (value: unknown) => (typeof value === "string" ? value : undefined);

class Reader {
  readonly operators = new Map<string, number>();
  readonly declared: Declaration[] = [];
  /** What scripts call the host's types, by their names in Rust. */
  private readonly typeNames = new Map<string, string>();
  /** Where each function's name is written, in order. */
  private readonly offsets = new Map<string, number[]>();

  constructor(
    private readonly text: string,
    private readonly source: string | undefined,
  ) {
    for (const { 0: entry, 1: name, index } of text.matchAll(
      /"name"\s*:\s*"([^"]*)"(?=[^{}]*"(?:numParams|isAnonymous)")/g,
    )) {
      const offset = index + entry.length - 1 - name.replace(/^[gs]et\$/, "").length;
      if (!this.offsets.get(name)?.push(offset)) this.offsets.set(name, [offset]);
    }
  }

  root(): ModuleInfo {
    let json: unknown;
    try {
      json = JSON.parse(this.text);
    } catch (error) {
      this.fail(`this is not JSON: ${(error as Error).message}`);
    }
    this.noteTypes(json, 0);
    return this.module(json, []);
  }

  private noteTypes(json: unknown, depth: number): void {
    if (depth > DEEPEST_MODULE) this.fail(`modules may be nested at most ${DEEPEST_MODULE} deep`);
    const { customTypes, modules = {} } = this.fields(json, "a module");
    for (const { typeName, displayName } of this.list(customTypes, "customTypes")) {
      if (typeof typeName === "string" && typeof displayName === "string")
        this.typeNames.set(typeName, displayName);
    }
    for (const child of Object.values(this.fields(modules, "`modules`"))) this.noteTypes(child, depth + 1);
  }

  private module(json: unknown, path: readonly string[]): ModuleInfo {
    const { doc, functions, modules = {} } = json as Fields;
    return {
      name: path.at(-1),
      doc: commentText([textIn(doc) ?? ""]),
      modules: Object.entries(modules as Fields).map(([name, child]) => this.module(child, [...path, name])),
      functions: this.list(functions, "functions").flatMap((entry) => this.function(entry, path)),
      scriptFunctions: [],
      types: [],
      variables: [],
    };
  }

  private function(entry: Fields, path: readonly string[]): ModuleInfo["functions"] {
    const written = textIn(entry.name) ?? this.fail("a function has no `name`");
    const offset = this.offsets.get(written)?.shift() ?? 0;
    if (entry.access === "private" || entry.isAnonymous === true) return [];
    const prefix = written.slice(0, written.lastIndexOf("$") + 1);
    const { role = "function", name = role === "function" ? written : written.slice(prefix.length) } =
      ROLES.get(prefix) ?? {};
    const listed = this.list(entry.params, "params");
    const length = Math.min(MOST_PARAMETERS, Math.max(listed.length, Number(entry.numParams) || 0));
    const params = Array.from({ length }, (_, index) => ({
      name: textIn(listed[index]?.name)?.replace(/^_$/, "") || undefined,
      type: this.type(listed[index]?.type),
    }));
    if (entry.thisType !== undefined) params.unshift({ name: "this", type: this.type(entry.thisType) });
    if (role === "function" && length === 2 && !isIdentifier(name))
      this.operators.set(name, DEFAULT_PRECEDENCE);
    const { source, text } = this;
    this.declared.push({
      name: [...path, name].join("::"),
      role,
      receiver: params[0]?.type,
      source,
      text,
      offset,
    });
    const comments = Array.isArray(entry.docComments) ? entry.docComments.map(String) : [];
    // No type is written for `()`, nor for one that is not known.
    const returns = this.type(entry.returnType);
    return [
      {
        name,
        role,
        params,
        rest: undefined,
        returns: returns === "any" ? undefined : returns,
        ...splitExample(commentText(comments)),
        mutates: false,
        isAsync: false,
        isGlobal: path.length === 0 || entry.namespace === "global",
      },
    ];
  }

  private type(written: unknown): string {
    const name = textIn(written)?.replace(/^&\s*(mut\s+)?/, "") ?? "?";
    return typeFrom(this.typeNames.get(name) ?? name);
  }

  private fields(value: unknown, what: string): Fields {
    const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
    return isObject ? (value as Fields) : this.fail(`${what} must be an object`);
  }

  private list(value: unknown = [], key = ""): Fields[] {
    if (!Array.isArray(value)) this.fail(`\`${key}\` must be a list`);
    return value.map((item) => this.fields(item, `each of \`${key}\``));
  }

  private fail(problem: string): never {
    throw new RhaiError("Parsing", `cannot read the metadata: ${problem}`, { source: this.source });
  }
}

export function readMetadata(
  text: string,
  { source }: { readonly source?: string | undefined } = {},
): Definitions {
  const reader = new Reader(text, source);
  return { ...reader.root(), operators: reader.operators, declarations: reader.declared };
}

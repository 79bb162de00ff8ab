/** Reads `rhaikit.toml`. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type CheckCode, nearNames, RhaiError } from "@rhaikit/engine";
import { TRAP_NAMES } from "../traps/trap.ts";
import { readText } from "./files.ts";

const LEVELS = ["off", "warning", "error"] as const;
const TARGETS = ["rhaikit", "rhai"] as const;
const KEYS = [
  "target",
  "definitions",
  "import_root",
  "prelude",
  "functions_see_top_level",
  "diagnostics",
  "format",
];
const CODES: readonly CheckCode[] = [
  "unknown-variable",
  "unknown-function",
  "unknown-property",
  "unknown-module",
  "argument-count",
  "argument-type",
  "wrong-type",
  "unused-variable",
  "unreachable",
];

/** Its paths are absolute. */
export interface Settings {
  readonly target: (typeof TARGETS)[number];
  readonly definitions: readonly string[];
  readonly importRoot?: string | undefined;
  readonly prelude: readonly string[];
  readonly functionsSeeTopLevel: boolean;
  /** By code, or by the name of a trap. */
  readonly levels: ReadonlyMap<string, (typeof LEVELS)[number]>;
  readonly indent?: number | "tab" | undefined;
  readonly width?: number | undefined;
}

type Table = Readonly<Record<string, unknown>>;

const smolToml = (): typeof import("smol-toml") => require("smol-toml");

class Reader {
  constructor(
    private readonly source: string,
    private readonly text: string,
  ) {}

  settings(): Settings {
    const top = this.table("", this.parsed(), KEYS);
    const format = this.table("format", top.format, ["indent", "width"]);
    const levels = Object.entries(this.table("diagnostics", top.diagnostics, [...CODES, ...TRAP_NAMES]));
    const seesTopLevel = top.functions_see_top_level ?? false;
    if (typeof seesTopLevel !== "boolean") this.refuse("functions_see_top_level", "true or false");
    return {
      target: this.choice("target", top.target ?? "rhaikit", TARGETS),
      definitions: this.paths("definitions", top.definitions),
      importRoot: top.import_root === undefined ? undefined : this.path("import_root", top.import_root),
      prelude: this.paths("prelude", top.prelude),
      functionsSeeTopLevel: seesTopLevel,
      levels: new Map(levels.map(([code, level]) => [code, this.choice(code, level, LEVELS)])),
      indent: format.indent === "tab" ? "tab" : this.count("indent", format.indent, [1, 16], ', or "tab"'),
      width: this.count("width", format.width, [20, 10_000]),
    };
  }

  private parsed(): Table {
    const { parse, TomlError } = smolToml();
    try {
      return parse(this.text);
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const { line, column, message } = error;
      throw new RhaiError("Parsing", message.split("\n")[0], {
        source: this.source,
        position: { line, column },
      });
    }
  }

  private table(key: string, value: unknown = {}, known: readonly string[] = []): Table {
    if (typeof value !== "object" || Array.isArray(value)) this.refuse(key, `a table, as in \`[${key}]\``);
    const unknown = Object.keys(value as Table).find((name) => !known.includes(name));
    if (unknown === undefined) return value as Table;
    const [near] = nearNames(unknown, known);
    const advice = near ? `did you mean \`${near}\`?` : `there are ${known.join(", ")}`;
    return this.fail(unknown, `there is no setting \`${unknown}\`${key && ` in [${key}]`}; ${advice}`);
  }

  private choice<Choice extends string>(key: string, value: unknown, choices: readonly Choice[]): Choice {
    const quoted = choices.map((choice) => `"${choice}"`);
    return choices.find((choice) => choice === value) ?? this.refuse(key, `one of ${quoted.join(", ")}`);
  }

  private count(
    key: string,
    value: unknown,
    [least, most]: [number, number],
    otherwise = "",
  ): number | undefined {
    if (value === undefined) return undefined;
    if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
    return this.refuse(key, `a whole number from ${least} to ${most}${otherwise}`);
  }

  private paths(key: string, value: unknown = []): string[] {
    return [value].flat().map((each) => this.path(key, each));
  }

  private path(key: string, value: unknown): string {
    if (typeof value !== "string") return this.refuse(key, "a path in quotes");
    const path = resolve(dirname(this.source), value);
    return existsSync(path) ? path : this.fail(key, `\`${key}\` names "${value}", which does not exist`);
  }

  private refuse(key: string, wanted: string): never {
    return this.fail(key, `\`${key}\` must be ${wanted}`);
  }

  /** The library keeps no positions, so the place is that of the first line that has the key. */
  private fail(key: string, message: string): never {
    const lines = this.text.split("\n");
    const index = lines.findIndex((line) =>
      line
        .replace(/#.*/, "")
        .split(/[^\w-]+/)
        .includes(key),
    );
    const position = index < 0 ? undefined : { line: index + 1, column: lines[index].indexOf(key) + 1 };
    throw new RhaiError("Parsing", message, { source: this.source, position });
  }
}

/** Throws a `RhaiError` with the place of the first fault. Without a file, it gives the defaults. */
export function readSettings(file: string | undefined): Settings {
  if (file !== undefined) return new Reader(file, readText(file)).settings();
  return { target: "rhaikit", definitions: [], prelude: [], functionsSeeTopLevel: false, levels: new Map() };
}

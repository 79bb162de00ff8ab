/** DuckDB opens files by itself, so a statement's paths are found and checked before it gets there. */
import { DataError } from "@rhaikit/data/internal";
import type { Host } from "@rhaikit/host";
import { paths } from "../core/libraries.ts";
import { Statement } from "../core/statement.ts";
import { contentOf, stringLiteral, type Token } from "../core/tokens.ts";

const FILE_FUNCTION = /^(?:read_\w+|parquet_\w+|sniff_csv|glob)$/;
const FILE_NAME = /\.(?:csv|tsv|txt|parquet|json|jsonl|ndjson|duckdb|db)(?:\.(?:gz|zst))?$/i;
/** In these, `from` is followed by a value. */
const HAS_OWN_FROM = ["extract", "trim", "substring", "overlay"];
/** These write where they are told to, or run text that has not been seen here. */
const UNCHECKABLE =
  /^(?:enable_logging|enable_profiling|enable_peg_parser|json_execute_serialized_sql|query)$/;

const NEVER_DOWNLOADS = "extensions are never downloaded";

/** Whether what the script may change on disk is limited. */
export const isGuarded = ({ permissions, dryRun }: Host): boolean => dryRun || permissions.sandboxed;

/** DuckDB knows only the process's folder, and a script has its own. */
export const hasMoved = (host: Host): boolean => host.cwd !== process.cwd();

const wordOf = (token: Token): string =>
  (token.kind === "name" ? contentOf(token) : token.text).toLowerCase();

/** The positions of the tokens that name files to read: after `from` or `join`, or first in `read_csv(…)` and its kin. */
function* inputPositions({ tokens, keywords, verb }: Statement): Generator<number> {
  const calls: string[] = [];
  let isInFrom = false;
  for (const [at, token] of tokens.entries()) {
    const [keyword, previous] = [keywords[at], keywords[at - 1]];
    if (keyword === "(") calls.push(previous);
    if (keyword === ")") calls.pop();
    const isClause =
      keyword === "from" && previous !== "distinct" && !HAS_OWN_FROM.includes(calls.at(-1) ?? "");
    if (isClause || /^(?:select|where|group|order|having|on|using|[()])$/.test(keyword)) isInFrom = isClause;
    if (keyword === "(" && FILE_FUNCTION.test(previous ?? "")) {
      const isList = keywords[at + 1] === "[";
      // One that is only the start of an expression is left to DuckDB's own checks.
      for (let item = at + (isList ? 2 : 1); /^[,)\]]$/.test(keywords[item + 1] ?? ""); item += 2) {
        yield item;
        if (!isList || keywords[item + 1] !== ",") break;
      }
    }
    const isTable = previous === "join" || (isInFrom && (previous === "from" || previous === ","));
    const isCopied = verb === "copy" && previous === "from" && calls.length === 0;
    const isQuoted = token.kind === "string" || token.kind === "name";
    if (isCopied || (isTable && isQuoted && FILE_NAME.test(contentOf(token)))) yield at;
  }
}

/** The position of the path that the statement writes to. */
export function outputPosition({ keywords, verb, tokens }: Statement): number | undefined {
  if (verb === "attach" || verb === "export" || verb === "import") {
    return tokens.findIndex(({ kind }) => kind !== "word");
  }
  if (verb !== "copy" || keywords[1] === "from") return undefined;
  let depth = 0;
  for (const [at, keyword] of keywords.entries()) {
    depth += Number(keyword === "(") - Number(keyword === ")");
    if (depth === 0 && keyword === "to") return at + 1;
  }
  return undefined;
}

export function pathAt({ tokens, parameters }: Statement, position: number): string | undefined {
  const token = tokens[position];
  if (token?.kind === "string" || token?.kind === "name") return contentOf(token);
  const given = token?.kind === "parameter" ? parameters.get(token.text.slice(1)) : undefined;
  return typeof given === "string" ? given : undefined;
}

export function withPathAt(statement: Statement, position: number, path: string): Statement {
  const tokens = statement.tokens.with(position, {
    ...statement.tokens[position],
    kind: "string",
    text: stringLiteral(path),
  });
  return new Statement(tokens, statement.parameters, statement.firstLine);
}

function refuseDownloads({ verb, keywords, tokens }: Statement): void {
  const isInstalling = keywords.includes("install") && (verb === "install" || verb === "force");
  const isUpdating = verb === "update" && keywords[1] === "extensions" && !keywords.includes("set");
  const isAllowing =
    tokens.some((token) => wordOf(token) === "autoinstall_known_extensions") && verb !== "select";
  if (isInstalling || isUpdating || isAllowing) throw new DataError(NEVER_DOWNLOADS);
}

function refuseUncheckable(statement: Statement, host: Host): void {
  const { verb, keywords, tokens } = statement;
  const hidesWriting =
    ["explain", "prepare"].includes(verb) && keywords.some((word) => /^(?:copy|export|attach)$/.test(word));
  const isOdd = outputPosition(statement) !== undefined && tokens.some(({ kind }) => kind === "escaped");
  if (hidesWriting || isOdd)
    throw new DataError("in a sandbox or a dry run, a statement that writes a file must be a plain COPY");
  if (!host.permissions.sandboxed) return;
  const call = tokens.find(
    (token, at) => UNCHECKABLE.test(wordOf(token)) && (keywords[at + 1] === "(" || verb === "pragma"),
  );
  const isSecret = ["create", "drop"].includes(verb) && keywords.slice(1, 5).includes("secret");
  if (call || isSecret || verb === "load")
    throw new DataError(`${call?.text ?? (isSecret ? "a secret" : verb)} cannot be used in a sandbox`);
}

function checkOutput(statement: Statement, path: string, host: Host): void {
  const { verb, keywords } = statement;
  if (verb === "attach" || verb === "import") host.readable(path);
  const isReadOnly = verb === "attach" && keywords.at(-2) === "read_only";
  if (verb !== "import" && !isReadOnly) host.writable(path);
}

/** Also makes relative paths absolute if the script has moved. */
export function review(original: Statement, host: Host): Statement {
  refuseDownloads(original);
  if (isGuarded(host)) refuseUncheckable(original, host);
  let statement = original;
  const output = outputPosition(original);
  for (const position of new Set([...inputPositions(original), ...(output === undefined ? [] : [output])])) {
    const path = pathAt(original, position);
    if (path === undefined && position === output && isGuarded(host)) {
      throw new DataError("in a sandbox or a dry run, the path to write must be a string or a parameter");
    }
    if (path === undefined || path === "" || path.startsWith(":memory:")) continue;
    if (/^[a-z]\w+:\/\//i.test(path)) {
      if (!isGuarded(host)) continue;
      throw new DataError(`in a sandbox or a dry run, a query cannot reach ${path}; read it with read_table`);
    }
    if (position === output) checkOutput(original, path, host);
    else host.readable(path);
    if (hasMoved(host) && !paths().isAbsolute(path))
      statement = withPathAt(statement, position, host.resolve(path));
  }
  return statement;
}

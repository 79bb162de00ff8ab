import { basename } from "node:path";
import { type Define, float, param, type Value, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import {
  commandLineOf,
  Mistake,
  type OperandDescription,
  type Parsed,
  TYPES,
} from "../../arguments/command-line.ts";
import { asksForHelp, parseWords } from "../../arguments/parse.ts";
import { usageOf } from "../../arguments/usage.ts";
import { givenOptions, wordParam } from "../kinds.ts";

const USAGE_EXIT_CODE = 2;

const COMMON = {
  help: "string",
  type: param.oneOf(...TYPES),
  fallback: ["bigint", "float", "bool", wordParam, param.listOf(wordParam)],
  required: "bool",
  choices: param.listOf(wordParam),
  env: "string",
} as const;

const flagParam = param.options({ ...COMMON, short: "string" });
const operandMap = param.options({ ...COMMON, name: "string", rest: "bool" });

const operandParam = param.kind(
  [
    param.kind("string", { read: (name): OperandDescription => ({ name }) }),
    param.kind("mapValue", {
      shownAs: operandMap,
      read(map, place, ctx): OperandDescription {
        const { name, ...others } = operandMap.read(map, place, ctx);
        if (name === undefined) throw new Error(`\`${place}.name\` is missing`);
        // Other options count as left out when they are `()`, but that is a fallback like any other.
        const hasFallback = values.entriesOf(map).some(([key]) => key === "fallback");
        return { ...(hasFallback && { required: false }), ...others, name };
      },
    }),
  ],
  {},
);

function valueOfParsed(parsed: Parsed): Value {
  if (Array.isArray(parsed)) return values.array(parsed.map(valueOfParsed));
  return typeof parsed === "number" ? float(parsed) : values.from(parsed);
}

export function declareArguments(define: Define): void {
  define("parse_args", {
    params: {
      spec: givenOptions({
        about: "string",
        flags: param.mapOf(flagParam),
        args: param.listOf(operandParam),
      }),
      words: param.optional(param.listOf("string")),
    },
    returns: "mapValue",
    doc: "Reads the script's arguments, or these words, into a map. `--help` prints the usage and exits with 0; a mistake exits with 2.",
    example:
      'parse_args(#{ flags: #{ max_jobs: #{ type: "int", short: "j" } }, args: ["dir"] }, ["-j4", "code"]) // => #{"dir": "code", "max_jobs": 4}',
    run({ spec: { about, flags = new Map(), args = [] }, words }, ctx) {
      const host = hostOf(ctx.engine);
      const given = words ?? host.args;
      const line = commandLineOf(about, flags, args);
      const usage = () => host.mask(usageOf(line, basename(ctx.source ?? "script")));
      if (asksForHelp(line, given)) {
        host.stdout.write(usage());
        return ctx.callNativeFn<never>("exit", 0);
      }
      try {
        const parsed = parseWords(line, given, (name) => host.env.get(name));
        return values.map([...parsed].map(([name, value]) => [name, valueOfParsed(value)]));
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        host.stderr.write(`error: ${host.mask(error.message)}\n\n${usage()}`);
        return ctx.callNativeFn<never>("exit", USAGE_EXIT_CODE);
      }
    },
  });
}

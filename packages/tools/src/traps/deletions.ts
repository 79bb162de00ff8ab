/** A variable of the environment that is not set leaves its part out of a path, which then names more. */
import type { Syntax } from "@rhaikit/engine";
import { bare, type Invocation, type Survey, textOf } from "../survey.ts";
import type { Trap, TrapFinder } from "./trap.ts";

/** By function, the argument under which it deletes. */
const DELETED_ARGUMENT: ReadonlyMap<string, number> = new Map([
  ["delete", 0],
  ["remove_dir", 0],
  ["remove_file", 0],
  ["rsync", 1],
]);
const RUNS_RM = /^\[?\s*["`](sudo(",\s*"|\s+))?rm["\s]/;
/** Their result is, or lies under, the path that they are given. */
const PASS_PATHS_ON = new Set(["path", "path_fix", "join", "to_string", "glob", "find_files", "shell_quote"]);

function operandsOf({ node, args, step }: Invocation): readonly Syntax.Node[] {
  return node.kind === "chain" && step === 0 ? [node.root, ...args] : args;
}

function deletedBy(call: Invocation, survey: Survey): Syntax.Node | undefined {
  const { text } = call.name;
  if (survey.ownNames.has(text)) return undefined;
  const operands = operandsOf(call);
  if (DELETED_ARGUMENT.has(text)) return operands[DELETED_ARGUMENT.get(text) as number];
  const command = /^run(_|$)/.test(text) && operands.length > 0 ? survey.valueBehind(operands[0]) : undefined;
  return command && RUNS_RM.test(textOf(command)) ? command : undefined;
}

const isEmptyText = (node: Syntax.Node) => node.kind === "literal" && !node.value;

/** `env(name)`, with no fallback or an empty one. */
function isUnsureEnv(node: Syntax.Node): node is Syntax.Call {
  return node.kind === "call" && node.name.text === "env" && node.args.slice(1).every(isEmptyText);
}

/** The expressions whose text may end up in that of this one. */
function partsOf(node: Syntax.Node, survey: Survey): readonly Syntax.Node[] {
  switch (node.kind) {
    case "group":
      return [node.inner];
    case "interpolation":
      return node.parts.filter((part) => typeof part !== "string");
    case "block":
      return node.statements.slice(-1);
    case "array":
      return node.items;
    case "binary":
      if (node.operator.text === "??") return isEmptyText(node.right) ? [node.left] : [node.right];
      return node.operator.text === "+" ? [node.left, node.right] : [];
    case "call":
      return PASS_PATHS_ON.has(node.name.text) ? node.args : [];
    case "chain": {
      const calls = node.steps.filter((step) => step.kind === "method");
      const passesOn = calls.every(({ name }) => PASS_PATHS_ON.has(name.text));
      return passesOn ? [node.root, ...calls.flatMap(({ args }) => args)] : [];
    }
    case "variable": {
      const { definer, assigned = [] } = survey.bindingOf(node) ?? {};
      if (definer?.kind === "for") return [definer.iterable];
      return definer?.kind === "let" && definer.value ? [definer.value, ...assigned] : assigned;
    }
    default:
      return [];
  }
}

/** The names of the variables that the script sets, requires or tests. */
function attendedTo(survey: Survey): Set<string> {
  const tested = survey.nodes.flatMap((node) => {
    if (node.kind === "binary" && /^[=!]=$/.test(node.operator.text)) return [node.left, node.right];
    if (node.kind === "switch") return [node.subject];
    return node.kind === "chain" && /\.(is_empty|len)\b/.test(textOf(node.steps[0])) ? [node.root] : [];
  });
  const ensuring = survey.invocations.filter(({ name }) => /^(set|require)_env$/.test(name.text));
  const typeTests = survey.invocations.filter(({ name }) => name.text === "type_of").flatMap(operandsOf);
  const reading = [...tested, ...typeTests].map((node) => survey.valueBehind(node)).filter(isUnsureEnv);
  return new Set([...ensuring, ...reading].flatMap(({ args }) => args.slice(0, 1).map(bare).map(textOf)));
}

export const deletionTraps: TrapFinder = (survey, types) => {
  const parts = new Set(survey.invocations.flatMap((call) => deletedBy(call, survey) ?? []));
  for (const node of parts) for (const part of partsOf(node, survey)) parts.add(part);
  const unsure = survey.ownNames.has("env") ? [] : [...parts].filter(isUnsureEnv);
  // Another host's `env` may well fail by itself.
  if (unsure.length === 0 || types.named("require_env").length === 0) return [];
  const attended = attendedTo(survey);
  return unsure
    .filter(({ args }) => args.length > 0 && !attended.has(textOf(bare(args[0]))))
    .map(
      ({ span }): Trap => ({
        name: "env-in-deleted-path",
        span,
        message: "this is part of a path that is deleted; if the variable is not set, the path names more",
        hint: "`require_env` fails if it is not set",
      }),
    );
};

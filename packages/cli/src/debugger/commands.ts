import type { Debugger, DebuggerCommand, EvalContext } from "@rhaikit/engine";
import { Failure } from "../terminal/failures.ts";
import { abridged, listVariables } from "../terminal/values.ts";
import { describeBreakPoint, type Sources } from "./sources.ts";

/** The script, where it has stopped. */
export interface Pause {
  readonly ctx: EvalContext & { readonly debugger: Debugger };
  readonly source: string;
  readonly line: number;
  readonly sources: Sources;
  evaluate(code: string): Promise<string>;
}

/** Either lets the script go on, or gives text to show. */
export type Command = {
  readonly name: string;
  readonly short: string;
  readonly argument?: string;
  readonly summary: string;
} & (
  | { readonly resume: DebuggerCommand }
  | { show(pause: Pause, argument: string): string | Promise<string> }
);

function listBreakPoints({ ctx }: Pause): string {
  const lines = ctx.debugger.breakPoints.flatMap((point, index) =>
    point.enabled === false ? [] : [`${index + 1}: ${describeBreakPoint(point)}`],
  );
  return lines.join("\n") || "no break points";
}

function addBreakPoint(pause: Pause, place: string): string {
  if (place === "") return listBreakPoints(pause);
  const point = pause.sources.breakPoint(place, pause.source);
  return `break point ${pause.ctx.debugger.breakPoints.push(point)} at ${describeBreakPoint(point)}`;
}

/** It stays in the list, so that the others keep their numbers. */
function deleteBreakPoint({ ctx }: Pause, number: string): string {
  const point = ctx.debugger.breakPoints[Number(number) - 1];
  if (!point || point.enabled === false)
    throw new Failure(`there is no break point "${number}"`, "`break` lists them");
  point.enabled = false;
  return `deleted break point ${number}`;
}

function variables({ ctx }: Pause): string {
  const { engine, scope, thisValue } = ctx;
  const self = thisValue === undefined ? "" : `this = ${abridged(engine, thisValue)}\n`;
  return (self + listVariables(engine, scope)).trimEnd() || "no variables";
}

/** A frame knows where it was called from, which is where the next one out has got to. */
function callStack({ ctx, source, line }: Pause): string {
  const calls = ctx.debugger.callStack.toReversed();
  const names = [
    ...calls.map(({ name }) => (name.startsWith("anon$") ? "a closure" : `${name}()`)),
    "the top level",
  ];
  const places = [
    `${source}:${line}`,
    ...calls.map((call) => `${call.source}:${call.position?.line ?? "?"}`),
  ];
  return names.map((name, index) => `#${index} ${name} at ${places[index]}`).join("\n");
}

function help(): string {
  const usage = ({ name, short, argument = "" }: Command) => `${name}, ${short} ${argument}`.padEnd(20);
  const lines = COMMANDS.map((command) => usage(command) + command.summary);
  return [...lines, "An empty line steps again."].join("\n");
}

const COMMANDS: readonly Command[] = [
  {
    name: "step",
    short: "s",
    summary: "go to the next statement or call, also inside a function",
    resume: "stepInto",
  },
  { name: "next", short: "n", summary: "go to the next statement of this function", resume: "next" },
  { name: "finish", short: "f", summary: "run until this function returns", resume: "functionExit" },
  { name: "continue", short: "c", summary: "run until a break point", resume: "continue" },
  {
    name: "break",
    short: "b",
    argument: "[PLACE]",
    summary: "stop at LINE, FILE:LINE, FUNCTION or .PROPERTY; alone, list the break points",
    show: addBreakPoint,
  },
  { name: "delete", short: "d", argument: "N", summary: "remove a break point", show: deleteBreakPoint },
  { name: "vars", short: "v", summary: "show the variables", show: variables },
  {
    name: "print",
    short: "p",
    argument: "CODE",
    summary: "run code here, and show its value",
    show: (pause, code) => pause.evaluate(code),
  },
  { name: "stack", short: "bt", summary: "show the calls under way", show: callStack },
  {
    name: "list",
    short: "l",
    summary: "show the source around this line",
    show: ({ sources, source, line }) => sources.excerpt(source, line, 5),
  },
  { name: "help", short: "h", summary: "show this list", show: help },
  { name: "quit", short: "q", summary: "end the script here", show: () => process.exit(0) },
];

export function commandNamed(word: string): Command {
  const command = COMMANDS.find(({ name, short }) => word === name || word === short);
  if (!command) throw new Failure(`there is no command "${word}"`, "`help` lists them");
  return command;
}

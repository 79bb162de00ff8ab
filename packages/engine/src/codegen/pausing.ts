/**
 * Makes a function with no closures into one that pays for waiting only when it waits.
 *
 * It runs as a plain function. At a pause it notes the pause's number in `at`, and hands all its
 * variables to a generator with the same statements, which skips ahead to that pause and goes on from there.
 */
import type { Statement } from "./writer.ts";
import { block, continues, line } from "./writer.ts";

function leaving(statements: readonly Statement[]): Statement[] {
  return statements.map((statement) => {
    if (statement.kind === "line") return statement;
    if (statement.kind === "pause") return line(`at = ${statement.number}; break pausing;`);
    const body = leaving(statement.body);
    // The function is not done with what it guards: the generator will be.
    return block(
      statement.head,
      statement.head === "finally" ? [block("if (at === 0)", body)] : body,
      statement.tail,
    );
  });
}

/** The number of the last pause in a statement, or 0. */
function lastPause(statement: Statement): number {
  if (statement.kind !== "block") return statement.kind === "pause" ? statement.number : 0;
  return statement.body.reduce((last, inner) => lastPause(inner) || last, 0);
}

/** An `if` with its `else`s, or a `try` with its handlers, is one statement. */
function grouped(statements: readonly Statement[]): Statement[][] {
  const groups: Statement[][] = [];
  for (const statement of statements) {
    if (statement.kind === "block" && continues(statement)) groups[groups.length - 1].push(statement);
    else groups.push([statement]);
  }
  return groups;
}

function entering(statement: Statement): Statement[] {
  if (statement.kind !== "block") return [line("at = 0;"), statement];
  const last = lastPause(statement);
  const head = statement.head
    .replace(
      /^((?:else )?if) \((.*)\)$/s,
      (_, keyword, test) => `${keyword} (at === 0 ? ${test} : at <= ${last})`,
    )
    .replace(/^for \((.*);(.*);(.*)\)$/s, (_, start, test, step) => {
      return `for (${start && `at === 0 && ${start}`};${test.trim() && ` at !== 0 ||${test}`};${step})`;
    });
  return [block(head, last === 0 ? statement.body : resuming(statement.body), statement.tail)];
}

function resuming(statements: readonly Statement[]): Statement[] {
  const resumed: Statement[] = [];
  let skipped: Statement[] = [];
  for (const group of grouped(statements)) {
    const last = Math.max(...group.map(lastPause));
    if (last === 0) {
      skipped.push(...group);
      continue;
    }
    if (skipped.length > 0) resumed.push(block("if (at === 0)", skipped));
    resumed.push(block(`if (at <= ${last})`, group.flatMap(entering)));
    skipped = [];
  }
  return [...resumed, ...skipped];
}

/** `variables` are all of the function's own, its parameters included. */
export function pausable(
  statements: readonly Statement[],
  variables: readonly string[],
  suspension: string,
): Statement[] {
  const list = [...variables, "at"].join(", ");
  return [
    line("let at = 0;"),
    block("pausing:", [...leaving(statements), line("return;")]),
    block(`return new ${suspension}(function* (${list})`, resuming(statements), `(${list}));`),
  ];
}

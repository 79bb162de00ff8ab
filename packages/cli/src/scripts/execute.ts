import { type Ast, type Scope, type Value, values } from "@rhaikit/engine";
import { explainTimeout } from "../session/deadline.ts";
import type { Session } from "../session/session.ts";
import { ExitCode, exitWith } from "../terminal/failures.ts";
import type { ScriptFile } from "./files.ts";
import { warnOfTraps, warnOfTrapsInImports } from "./traps.ts";

export interface Outcome {
  readonly value: Value;
  /** Whether the script ended by `exit`, whose argument is then the value. */
  readonly hasExited: boolean;
}

/** Each of these makes the compiled code slower, so they are given only where they are needed. */
interface Execution {
  readonly signal?: AbortSignal;
  readonly scope?: Scope;
}

export async function execute(
  { engine }: Session,
  ast: Ast,
  { signal, scope }: Execution = {},
): Promise<Outcome> {
  let hasExited = false;
  const onExit = () => {
    hasExited = true;
  };
  const value = await engine.evalValueAsync(ast, scope, { signal, onExit });
  return { value, hasExited };
}

/** Compiles a script that is run for what it does. */
export function compileFile(session: Session, { text, source }: ScriptFile): Ast {
  const { engine, constants } = session;
  const ast = warnOfTraps(session, engine.compile(text, { scope: constants, source }));
  warnOfTrapsInImports(session);
  // With a statement after it, the last value is dropped like any other, which some types warn of.
  return ast.combine(engine.compile("();"));
}

/** Ends the process if `work` fails, with the script's secrets masked. */
export async function orExit<T>({ host }: Pick<Session, "host">, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    exitWith(explainTimeout(error), host);
  }
}

/** The code that an outcome asks for. Systems keep eight bits of it, which must not turn it into success. */
export function exitCodeOf({ value, hasExited }: Outcome): number | undefined {
  const code = hasExited ? values.intOf(value) : undefined;
  if (code === undefined || code === 0) return code;
  return Number(BigInt.asUintN(8, BigInt(code))) || ExitCode.failed;
}

import type * as Tree from "../analysis/tree.ts";
import type { Outcome, Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";
import { immediateValue, isImmediate } from "./calls.ts";
import { isReportedIfDropped, reportingDrop } from "./drops.ts";
import type { Frame, Question, Task } from "./frame.ts";
import { Activation, Leap } from "./frame.ts";
import { taskOf } from "./tasks.ts";

/** A task that is waiting for the answer to its question. */
interface Entry {
  readonly task: Task;
  readonly frame: Frame;
  readonly node: Tree.Expr | undefined;
}

/** Ends the tasks up to a jump's target, which runs their `finally` blocks. */
function unwind(stack: Entry[], { target }: Leap): void {
  for (;;) {
    const { task, node } = stack.pop() as Entry;
    task.return(undefined);
    if (node === target) return;
  }
}

/** Runs a task and all that it asks for. The tasks are kept in a list, so deep scripts need no deep stack. */
export function* runMachine({ frame, task }: Activation): Steps<Value> {
  const stack: Entry[] = [{ task, frame, node: undefined }];
  let answer: Value;
  let failure: { readonly error: unknown } | undefined;
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    let step: IteratorResult<Question, Outcome>;
    try {
      step = failure ? top.task.throw(failure.error) : top.task.next(answer);
      failure = undefined;
    } catch (error) {
      stack.pop();
      failure = { error };
      continue;
    }
    if (step.done) stack.pop();
    try {
      if (step.value instanceof Suspension) answer = yield* step.value.steps;
      else if (step.done) answer = step.value as Value;
      else answer = serve(stack, top.frame, step.value as Exclude<Question, Suspension>);
    } catch (error) {
      failure = { error };
    }
  }
  if (failure) throw failure.error;
  return answer;
}

/** Answers a question at once, or puts the task that will on the stack. */
function serve(stack: Entry[], frame: Frame, question: Exclude<Question, Suspension>): Value {
  if (question instanceof Leap) {
    unwind(stack, question);
    return question.value;
  }
  if (question instanceof Activation) {
    stack.push({ task: question.task, frame: question.frame, node: undefined });
    return undefined;
  }
  if (frame.interpreter.unit.watchesDiscards && isReportedIfDropped(frame, question)) {
    stack.push({ task: reportingDrop(frame, question, taskOf(frame, question)), frame, node: question });
    return undefined;
  }
  if (isImmediate(frame, question)) return immediateValue(frame, question);
  stack.push({ task: taskOf(frame, question), frame, node: question });
  return undefined;
}

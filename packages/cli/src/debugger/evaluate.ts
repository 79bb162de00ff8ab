import type { Ast, EvalContext, Value } from "@rhaikit/engine";

const source = "<debug>";

/** Runs code where a script has stopped. It may assign to the script's variables, but its own do not stay. */
export async function evaluateAt(ctx: EvalContext, code: string, functions: Ast): Promise<Value> {
  const { engine, scope } = ctx;
  const { size } = scope;
  try {
    if (ctx.thisValue !== undefined) return await evaluateInMethod(ctx, code, functions);
    return await engine.evalValueAsync(functions.combine(engine.compile(code)), scope, { source });
  } finally {
    scope.rewind(size);
  }
}

/** Only a function has `this`. Its results are left in variables, which lose no type on the way out. */
async function evaluateInMethod(ctx: EvalContext, code: string, functions: Ast): Promise<Value> {
  const { engine, scope, thisValue } = ctx;
  const text = `fn debugged() { let result = {\n${code}\n}; let receiver = this; }`;
  const method = engine.compile(text, { source }).combine(functions);
  const options = { scope, rewindScope: false, this: { value: thisValue } };
  await engine.callFnAsync(method, "debugged", [], options);
  const receiver = scope.getValue("receiver");
  if (receiver !== thisValue) ctx.this = receiver;
  return scope.getValue("result");
}

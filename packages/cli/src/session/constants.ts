import { type Engine, raw, Scope, values } from "@rhaikit/engine";
import { UsageError } from "../terminal/failures.ts";

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The parser decides, since it knows the keywords. */
export function isVariableName(engine: Engine, name: string): boolean {
  if (!/^[\p{ID_Continue}]+$/u.test(name)) return false;
  try {
    engine.compile(`const ${name} = 0;`);
    return true;
  } catch {
    return false;
  }
}

/** The engine's reader keeps `1.0` apart from `1`, and large integers exact. */
function constantValue(engine: Engine, text: string): unknown {
  return isJson(text) ? raw(values.member(engine.parseJson(`{"value":${text}}`), "value")) : text;
}

/** The constants that `--define NAME=VALUE` flags give. */
export function constantsOf(engine: Engine, defines: readonly string[]): Scope {
  const scope = new Scope();
  for (const define of defines) {
    const [name] = define.split("=", 1);
    if (name === define) throw new UsageError(`--define needs NAME=VALUE, not "${define}"`);
    if (!isVariableName(engine, name)) throw new UsageError(`--define: "${name}" cannot name a constant`);
    scope.pushConstant(name, constantValue(engine, define.slice(name.length + 1)));
  }
  return scope;
}

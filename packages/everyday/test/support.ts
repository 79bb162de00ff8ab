import { Engine, Scope } from "@rhaikit/engine";
import { EverydayPackage } from "../src/index.ts";

export { property, type Random } from "../../engine/test/properties/fuzzing.ts";

export const newEngine = () => new Engine().registerGlobalModule(new EverydayPackage().asSharedModule());

const engine = newEngine();

export const run = <T = unknown>(script: string, variables: Record<string, unknown> = {}) =>
  engine.eval<T>(script, new Scope(variables));

/** The debug form, which tells 1 from 1.0. */
export const shown = (script: string) => engine.toDebug(engine.evalValue(script));

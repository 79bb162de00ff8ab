import { Engine, RhaiError, Scope } from "@rhaikit/engine";
import { attachHost, type HostOptions } from "@rhaikit/host";
import { gitModule } from "./session.ts";
import type { World } from "./world.ts";

/** Runs scripts in a world, with `base` set to its tree. */
export function scriptsIn(world: World, options: HostOptions = {}) {
  const printed: string[] = [];
  const engine = new Engine().registerGlobalModule(gitModule).onPrint((text) => printed.push(text));
  attachHost(engine, world.newHost(options));
  const scope = () => new Scope({ base: world.at("tree") });
  const run = (script: string) => engine.runAsync(script, scope());
  return {
    engine,
    printed,
    run,
    evaluate: <T>(script: string) => engine.evalAsync<T>(script, scope()),
    /** The error that the script must fail with. */
    async errorOf(script: string): Promise<RhaiError> {
      try {
        await run(script);
      } catch (error) {
        if (error instanceof RhaiError) return error;
        throw error;
      }
      throw new Error("the script did not fail");
    },
  };
}

/**
 * Contexts, modules and resolvers hand the engine on to the host's code, and the engine is made of them.
 * So that they need not import it, it enters its own type here.
 */
import type { Realm } from "../runtime/realm.ts";

// biome-ignore lint/suspicious/noEmptyInterface: api/engine.ts adds the member
export interface Front {}

export type Engine = Front extends { engine: infer Entered } ? Entered : never;

export const engineOf = (realm: Realm) => realm.front as Engine;

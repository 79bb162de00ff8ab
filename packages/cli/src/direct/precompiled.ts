// Most of a short run goes on V8 reading the engine's source, and Node 20 keeps no compiled code for an
// ES module. So the build also stores each package as a plain function, whose code V8 can cache.
import type { Script } from "node:vm";
import { fs, path } from "../builtins.ts";
import { CodeCache } from "./code-cache.ts";

const vm = process.getBuiltinModule("node:vm");
const { createRequire } = process.getBuiltinModule("node:module");

/** `meta` stands in for `import.meta`. */
type Body = (module: { exports: unknown }, require: object, filename: string, meta: object) => void;

const SCOPE = "@rhaikit/";
const DIST = import.meta.dirname;

/** Loads the precompiled packages, each once, and links them to each other. */
export class Precompiled {
  readonly #cache = new CodeCache(path.join(DIST, "code-cache"));
  readonly #loaded = new Map<string, unknown>();
  /** By cache key, those that V8 had to compile. */
  readonly #uncached = new Map<string, Script>();

  require<Exports>(name: string): Exports {
    if (!this.#loaded.has(name)) this.#loaded.set(name, this.#evaluate(name));
    return this.#loaded.get(name) as Exports;
  }

  /** Keeps the code of every function that has run so far, `warmUp` included, where a cache was lacking. */
  storeCaches(warmUp: () => void): void {
    if (this.#uncached.size === 0) return;
    this.#cache.write(() => {
      warmUp();
      return [...this.#uncached].map(([key, script]) => [key, script.createCachedData()]);
    });
  }

  #compile(name: string): Script {
    // It is ASCII, and its first line is a comment with a digest of the rest.
    const source = fs.readFileSync(path.join(DIST, "precompiled", `${name}.js`), "latin1");
    const key = `${name}-${source.slice("//".length, source.indexOf("\n"))}`;
    const cachedData = this.#cache.read(key);
    const script = new vm.Script(source, { filename: `rhaikit:${name}`, cachedData });
    if (cachedData === undefined || script.cachedDataRejected) this.#uncached.set(key, script);
    return script;
  }

  #evaluate(name: string): unknown {
    // Where the package really is, which is where its libraries are looked for.
    const home = path.join(DIST, "..", "..", name, "dist", "index.js");
    const requireOfNode = createRequire(home);
    const require = (specifier: string): unknown => {
      if (specifier.startsWith(SCOPE)) return this.require(specifier.slice(SCOPE.length));
      return specifier.startsWith("node:") ? process.getBuiltinModule(specifier) : requireOfNode(specifier);
    };
    require.resolve = requireOfNode.resolve;
    const module = { exports: {} };
    const meta = {
      get url() {
        return process.getBuiltinModule("node:url").pathToFileURL(home).href;
      },
    };
    (this.#compile(name).runInThisContext() as Body)(module, require, home, meta);
    // The bundler's exports are getters, which a hot loop in another package would call at each use.
    return { ...module.exports };
  }
}

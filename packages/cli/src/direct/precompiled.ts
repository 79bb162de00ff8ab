// Most of a short run goes on V8 reading the engine's source, and Node 20 keeps no compiled code for an
// ES module. So the build also stores each package as a plain function, with V8's code cache for it.
// A V8 of another version refuses the cache, and compiles the function as usual.
import type { Script } from "node:vm";

const fs = process.getBuiltinModule("node:fs");
const vm = process.getBuiltinModule("node:vm");
const { createRequire } = process.getBuiltinModule("node:module");

/** `meta` stands in for `import.meta`. */
type Body = (module: { exports: unknown }, require: (name: string) => unknown, meta: object) => void;

/** The source and the cache share a file, since V8 tells a stale cache only by the source's length. */
const LENGTH_BYTES = 4;

const SCOPE = "@rhaikit/";

const fileOf = (name: string) => new URL(`precompiled/${name}.bin`, import.meta.url);

/** Where a package really is, which is where its libraries are looked for. */
function homeOf(name: string): string {
  if (name === "direct") return import.meta.url;
  const distribution = createRequire(import.meta.url).resolve(`${SCOPE}distribution`);
  const file = createRequire(distribution).resolve(SCOPE + name);
  return process.getBuiltinModule("node:url").pathToFileURL(file).href;
}

/** Replaces the file in one step, as the command may be running. The source is ASCII. */
export function store(name: string, source: string, cache: Uint8Array = new Uint8Array()): void {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(source.length);
  const temporary = fileOf(`${name}.${process.pid}`);
  fs.mkdirSync(new URL(".", temporary), { recursive: true });
  fs.writeFileSync(temporary, Buffer.concat([length, Buffer.from(source, "latin1"), cache]));
  fs.renameSync(temporary, fileOf(name));
}

/** Loads the precompiled packages, each once, and links them to each other. */
export class Precompiled {
  readonly #loaded = new Map<string, { source: string; script: Script; exports: unknown }>();

  require<Exports>(name: string): Exports {
    const known = this.#loaded.get(name);
    if (known) return known.exports as Exports;
    const bytes = fs.readFileSync(fileOf(name));
    const end = LENGTH_BYTES + bytes.readUInt32LE();
    const source = bytes.toString("latin1", LENGTH_BYTES, end);
    const cachedData = end < bytes.length ? bytes.subarray(end) : undefined;
    const script = new vm.Script(source, { filename: `rhaikit:${name}`, cachedData });
    const module = { exports: {} };
    const require = (specifier: string) => this.#link(specifier, name);
    const meta = {
      require,
      get url() {
        return homeOf(name);
      },
    };
    (script.runInThisContext() as Body)(module, require, meta);
    this.#loaded.set(name, { source, script, exports: module.exports });
    return module.exports as Exports;
  }

  /** For the build: keeps the code of every function that has run so far. */
  storeCaches(): void {
    for (const [name, { source, script }] of this.#loaded) store(name, source, script.createCachedData());
  }

  #link(specifier: string, importer: string): unknown {
    if (specifier.startsWith(SCOPE)) return this.require(specifier.slice(SCOPE.length));
    return specifier.startsWith("node:")
      ? process.getBuiltinModule(specifier)
      : createRequire(homeOf(importer))(specifier);
  }
}

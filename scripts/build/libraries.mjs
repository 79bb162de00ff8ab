// A script calls synchronously, yet most never need a library. So the source says `require("yaml")` where
// it first needs one. An ES module has no `require` that a bundler could follow, so the build moves each
// such call to dist/libraries.cjs, which the package imports.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { isOurs } from "../workspace.mjs";
import { pathToSibling } from "./siblings.mjs";

export const LIBRARIES_FILE = "libraries.cjs";

const PRELUDE = readFileSync(new URL("libraries-prelude.cjs", import.meta.url), "utf8");
const NAMESPACE = "library";
/** What a bundle calls the exports of that file. */
const TABLE = "librariesOnFirstUse";

/** @param {string} specifier */
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

/** The libraries that one package requires, collected as esbuild meets them. */
export class Libraries {
  /** @type {Map<string, string>} By specifier, the code that loads it. */
  #loaders = new Map();
  #workspace;

  /** @param {import("../workspace.mjs").Workspace} workspace */
  constructor(workspace) {
    this.#workspace = workspace;
  }

  /** For esbuild. */
  define = { "require.resolve": `${TABLE}.locate` };

  /** @type {import("esbuild").Plugin} */
  plugin = {
    name: "libraries",
    setup: (build) => {
      build.onResolve({ filter: /./ }, ({ path, kind }) => {
        if (kind !== "require-call") return undefined;
        this.#loaders.set(path, this.#loaderOf(path));
        return { path, namespace: NAMESPACE };
      });
      // esbuild runs a CommonJS module once, when it is first required.
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: `module.exports = ${TABLE}.loaders[${JSON.stringify(path)}]();`,
      }));
    },
  };

  /** @param {string} code A bundle, which gains the import if it needs it. */
  linked(code) {
    return code.includes(`${TABLE}.`) ? `import ${TABLE} from "./${LIBRARIES_FILE}";\n${code}` : code;
  }

  /** The text of libraries.cjs. */
  source() {
    const entries = [...this.#loaders].map(([name, code]) => `  ${JSON.stringify(name)}: () => ${code},\n`);
    return `${PRELUDE}\nexports.loaders = {\n${entries.sort().join("")}};\n`;
  }

  /** @param {string} specifier */
  #loaderOf(specifier) {
    const { name, folder, manifest } = this.#workspace;
    const library = packageOf(specifier);
    const isListedIn = (field) => library in (manifest[field] ?? {});
    if (isBuiltin(specifier)) throw new Error(`Load ${specifier} with process.getBuiltinModule.`);
    if (isOurs(specifier))
      return `require(${JSON.stringify(pathToSibling(specifier, join(folder, "dist"), "default"))})`;
    if (isListedIn("optionalDependencies") || isListedIn("peerDependencies"))
      return `requireOptional(${JSON.stringify(specifier)})`;
    if (isListedIn("dependencies") || isListedIn("imports"))
      return `(provideRequire(), require(${JSON.stringify(specifier)}))`;
    throw new Error(`packages/${name}/package.json does not list ${library} as a dependency.`);
  }
}

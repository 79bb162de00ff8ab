import nodeModule from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Module, type Package } from "@rhaikit/engine";
import { fs, path } from "../builtins.ts";
import { Failure, messageOf, UsageError } from "../terminal/failures.ts";
import { nearestManifest, type PackageRequest, parseManifest } from "./package-requests.ts";
import { resolve, specifierFrom } from "./resolve-hook.ts";

export interface LoadedPackage extends PackageRequest {
  readonly file: string;
  readonly name: string;
  readonly version: string | undefined;
  readonly module: Module;
}

let isHooked = false;

function hookLoader(): void {
  if (isHooked) return;
  isHooked = true;
  // Newer Nodes run hooks on this thread, and deprecate the older way.
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
  if (registerHooks) registerHooks({ resolve });
  else nodeModule.register("./resolve-hook.js", import.meta.url);
}

const urlOfFolder = (folder: string) => pathToFileURL(path.join(folder, path.sep)).href;

/** The URL of a module's file, if `spec` leads to one from there. */
function resolveFrom(parentUrl: string, spec: string): string | undefined {
  try {
    const url = import.meta.resolve(specifierFrom(parentUrl, spec));
    return fs.existsSync(new URL(url)) ? url : undefined;
  } catch (error) {
    if ((error as { code?: unknown }).code === "ERR_MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** A package with `exports` is entered by its own name; an older one through `main` or index.js. */
function entryOfFolder(folder: string): string | undefined {
  const manifest = path.join(folder, "package.json");
  const { name, exports, main = "index.js" } = fs.existsSync(manifest) ? parseManifest(manifest) : {};
  if (exports && typeof name === "string") return resolveFrom(urlOfFolder(folder), name);
  const entry = path.resolve(folder, String(typeof exports === "string" ? exports : main));
  const file = [entry, `${entry}.js`, path.join(entry, "index.js")].find(isFile);
  return file && pathToFileURL(fs.realpathSync(file)).href;
}

const isFile = (file: string) => fs.existsSync(file) && fs.statSync(file).isFile();
const isPath = (spec: string) => spec.startsWith(".") || path.isAbsolute(spec);

function locate({ spec, folder }: PackageRequest): string | undefined {
  // Our own place comes second: a global rhaikit finds the packages that are installed beside it.
  const installed = isPath(spec)
    ? undefined
    : (resolveFrom(urlOfFolder(folder), spec) ?? resolveFrom(import.meta.url, spec));
  if (installed) return installed;
  const local = path.resolve(folder, spec);
  if (isFile(local)) return pathToFileURL(fs.realpathSync(local)).href;
  return fs.existsSync(local) ? entryOfFolder(local) : undefined;
}

/** Takes a class or an instance, also as CommonJS that was compiled from an ES module gives it. */
function moduleOf(exported: unknown, id: string): Module {
  const given = (exported as { default?: unknown } | undefined)?.default ?? exported;
  const isClass = typeof given === "function" && typeof given.prototype?.init === "function";
  const instance = isClass ? new (given as new () => unknown)() : given;
  const { init } = (instance ?? {}) as Partial<Package>;
  if (typeof init !== "function") throw new Error("its default export is not a Package");
  const module = new Module();
  module.id = id;
  init.call(instance, module);
  return module;
}

/** A lone file has no version: the nearest package.json is that of the project which uses it. */
function identityOf({ spec, folder }: PackageRequest, file: string): Pick<LoadedPackage, "name" | "version"> {
  const manifest = isFile(path.resolve(folder, spec)) ? undefined : nearestManifest(path.dirname(file));
  const { name, version } = manifest && manifest !== nearestManifest(folder) ? parseManifest(manifest) : {};
  return {
    name: typeof name === "string" && isPath(spec) ? name : spec,
    version: typeof version === "string" ? version : undefined,
  };
}

function notFound({ spec, folder, origin }: PackageRequest): Failure {
  const hint = isPath(spec)
    ? `there is no module at ${path.resolve(folder, spec)}`
    : `install it with \`npm install ${spec}\``;
  return origin === "--package"
    ? new UsageError(`cannot find the package ${spec}`, hint)
    : new Failure(`cannot find the package ${spec}, which ${origin} lists`, hint);
}

async function load(request: PackageRequest): Promise<LoadedPackage> {
  try {
    const url = locate(request);
    if (url === undefined) throw notFound(request);
    const file = fileURLToPath(url);
    const identity = identityOf(request, file);
    const module = moduleOf((await import(url)).default, path.parse(identity.name).name);
    return { ...request, ...identity, file, module };
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`cannot load the package ${request.spec}: ${messageOf(error)}`);
  }
}

/** In order of registration. One that is asked for twice comes once. */
export async function loadPackages(requests: readonly PackageRequest[]): Promise<LoadedPackage[]> {
  hookLoader();
  const byFile = new Map<string, LoadedPackage>();
  for (const request of requests) {
    const loaded = await load(request);
    byFile.delete(loaded.file);
    byFile.set(loaded.file, loaded);
  }
  return [...byFile.values()];
}

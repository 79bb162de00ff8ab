import { fs, path } from "../builtins.ts";
import { Failure, messageOf } from "../terminal/failures.ts";
import type { SessionOptions } from "./options.ts";

/** A package to load. */
export interface PackageRequest {
  readonly spec: string;
  /** The folder that `spec` is relative to. */
  readonly folder: string;
  /** `--package`, or the path of the package.json that lists it. */
  readonly origin: string;
}

export function nearestManifest(start: string): string | undefined {
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    const file = path.join(folder, "package.json");
    if (fs.existsSync(file)) return file;
    if (path.dirname(folder) === folder) return undefined;
  }
}

export function parseManifest(file: string): Record<string, unknown> {
  return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")) ?? {};
}

/** A package.json that does not speak of us is not ours to find fault with. */
function mentionsUs(file: string): boolean {
  try {
    return fs.readFileSync(file, "utf8").includes('"rhaikit"');
  } catch {
    return false;
  }
}

function listedIn(file: string): readonly string[] {
  if (!mentionsUs(file)) return [];
  let settings: unknown;
  try {
    settings = parseManifest(file).rhaikit ?? {};
  } catch (error) {
    throw new Failure(`${file} is not valid JSON: ${messageOf(error)}`);
  }
  const isMap = typeof settings === "object" && !Array.isArray(settings);
  const specs = isMap ? ((settings as { packages?: unknown }).packages ?? []) : undefined;
  if (Array.isArray(specs) && specs.every((spec) => typeof spec === "string" && spec !== "")) return specs;
  throw new Failure(
    `the "rhaikit" entry of ${file} has the wrong form`,
    'write it as "rhaikit": { "packages": ["name", "./path.js"] }',
  );
}

/** Those of the flags come last, and so win. A sandboxed script's folder may not bring its own JavaScript. */
export function packageRequests(options: SessionOptions, folder: string): PackageRequest[] {
  const file = options.allow ? undefined : nearestManifest(folder);
  const listed = file
    ? listedIn(file).map((spec) => ({ spec, folder: path.dirname(file), origin: file }))
    : [];
  const flagged = (options.packages ?? []).map((spec) => ({
    spec,
    folder: process.cwd(),
    origin: "--package",
  }));
  return [...listed, ...flagged];
}

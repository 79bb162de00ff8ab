import { fs } from "./builtins.ts";

/** The package.json of rhaikit itself, seen from packages/cli/dist/. */
export const MANIFEST_URL = new URL("../../../package.json", import.meta.url);

export function ownManifest(): { version: string; description: string } {
  return JSON.parse(fs.readFileSync(MANIFEST_URL, "utf8"));
}

import { fs } from "./builtins.ts";

/** The CLI's package.json. Every bundle lies directly in dist/. */
export const MANIFEST_URL = new URL("../package.json", import.meta.url);

export function ownManifest(): { version: string; description: string } {
  return JSON.parse(fs.readFileSync(MANIFEST_URL, "utf8"));
}

import { readDefinitions } from "@rhaikit/tools";
import { readScript } from "../scripts/files.ts";

/** What the `--definitions` files declare. */
export function definitionsIn(files: readonly string[] = []): ReturnType<typeof readDefinitions>[] {
  return files.map(readScript).map(({ text, source }) => readDefinitions(text, { source }));
}

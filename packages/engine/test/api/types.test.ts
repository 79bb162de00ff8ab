import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const PROGRAM = fileURLToPath(new URL("programs/types.ts", import.meta.url));
const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
const TSC = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin.tsc);
// With no `skipLibCheck`, so that the published declarations are checked too.
const STRICT =
  "--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess --isolatedModules";

test.each([
  ["in a browser", "--target es2022 --lib es2022,dom --module preserve --moduleResolution bundler"],
  ["on Node", "--target es2022 --lib es2022 --module nodenext --types node"],
])("callbacks are inferred, wrong ones do not compile, and the declarations do, %s", (_, options) => {
  const args = [TSC, ...`${STRICT} ${options}`.split(" "), PROGRAM];
  const { stdout, status } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";

/** Uses the kernels, or their fallback, and each library. */
const SCRIPT = `
  let a = plus(rand(40), times(eye(40), 40));
  assert_approx_eq(mtimes(a, inv(a)), eye(40));
  assert_eq(sum(2 * tensor(0..5000) + 1), 25000000.0);
  assert(ode15s(|t, y| -y, [0, 1], 1).y[-1] < 0.37);
  assert(fitlm(#{x: [1, 2, 3], y: [2, 4, 7]}, "y ~ x").pvalues[1] < 0.1);
  [chol([[9]])[0][0], erf(inf), fft([1, 1, 1, 1]).re[0], convert_unit(2, "km", "m"), expm([[0, 5], [0, 0]])[0][1]]`;

let bundle: string;

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export * from "@rhaikit/sci";',
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    platform: "browser",
    globalName: "sci",
    write: false,
  });
  bundle = outputFiles[0].text;
});

test.each([true, false])("a browser bundle needs nothing of Node (WebAssembly: %s)", (wasm) => {
  const page = createContext(
    { atob, crypto, performance, TextDecoder, TextEncoder },
    { codeGeneration: { wasm } },
  );
  runInContext(bundle, page);
  expect([...page.sci.evaluate(SCRIPT)]).toEqual([3, 1, 4, 2000, 5]);
});

// Checks every fenced block of the README and docs/. After its language, a fence may have these marks:
//   file=NAME  the blocks below it on the page find it as that file
//   fails      it must fail
//   trap       it shows a trap, of which `check` warns
//   output     it is all that the `sh`, `ts` or `js` block above it prints
import { createEngine } from "rhaikit";
import { describe, expect, test } from "vitest";
import { checkBlock, checkTypes, isOnlyText } from "./support/blocks.ts";
import { type Block, blocksOf, manualBlocks } from "./support/markdown.ts";
import { ROOT } from "./support/project.ts";

const manual = { root: ROOT, blocks: manualBlocks() };

// The function reference is made of these, and reference-examples.test.ts runs them.
const functions = (await createEngine()).functions({ standard: true });
const registered = new Set(functions.map(({ example }) => example?.trim()));
const isRunElsewhere = ({ language, code }: Block) => language === "rhai" && registered.has(code.trim());

const toCheck = manual.blocks.filter((block) => !isOnlyText(block) && !isRunElsewhere(block));

test.for(toCheck)("$place ($language)", async (block, { skip }) => {
  skip(block.language === "sh" && process.platform === "win32");
  await checkBlock(block, manual);
});

test("the TypeScript blocks pass the strict type check", () => checkTypes(manual));

describe("the checks themselves", () => {
  const check = async (markdown: string) => {
    const [block] = blocksOf("page.md", markdown);
    await checkBlock(block, manual);
  };

  test.for([
    ["a wrong value", "```rhai\n1 + 1 // => 3\n2\n```"],
    ["a wrong variable", "```rhai\nlet x = 1.0; // => 1\n```"],
    ["a line that never runs", "```rhai\nif false {\n 1 // => 1\n}\n2 // => 2\n```"],
    ["a failing script", "- item\n  ```rhai\n  nope()\n  ```"],
    ["a script that should fail", "```rhai fails\n1\n```"],
    ["a failing program", "```ts\nthrow 1;\n```"],
    ["wrong output", "```ts\nconsole.log(1);\n```\n```text output\n2\n```"],
    ["a failing command", "```sh\nrhaikit eval 'nope()'\ntrue\n```"],
    ["a missing npm script", "```sh\nnpm run nope\n```"],
  ])("catch %s", async ([, markdown]) => {
    await expect(check(markdown)).rejects.toThrow();
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Files } from "./project.ts";
import { ROOT } from "./project.ts";

/** A fenced block of code. */
export interface Block {
  /** `page:line`. */
  readonly place: string;
  readonly language: string;
  /** The words after the language, such as `fails` or `file=a.rhai`. */
  readonly marks: readonly string[];
  readonly code: string;
  /** What the blocks above it on the page have given as `file=NAME`. */
  readonly files: Files;
  /** The text of a block marked `output` that comes next. */
  readonly output: string | undefined;
}

const FENCE = /^( *)(`{3,}|~{3,})([^`\n]*)\n([\s\S]*?)^ *\2 *$/gm;

export function blocksOf(page: string, markdown: string): Block[] {
  const fences = [...markdown.matchAll(FENCE)].map((match) => {
    const [, indent, , info, code] = match;
    const [language, ...marks] = info.trim().split(/\s+/);
    const place = `${page}:${markdown.slice(0, match.index).split("\n").length}`;
    return { place, language, marks, code: code.replaceAll(new RegExp(`^${indent}`, "gm"), "") };
  });
  let files: Files = {};
  return fences.map((fence, index) => {
    const name = fence.marks.find((mark) => mark.startsWith("file="))?.slice("file=".length);
    if (name) files = { ...files, [name]: fence.code };
    const next = fences[index + 1];
    return { ...fence, files, output: next?.marks.includes("output") ? next.code : undefined };
  });
}

/** Every block of the README and the manual. */
export function manualBlocks(root = ROOT): Block[] {
  const guides = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" });
  const pages = ["README.md", ...guides.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];
  return pages.sort().flatMap((page) => blocksOf(page, readFileSync(join(root, page), "utf8")));
}

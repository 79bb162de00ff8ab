/** Signatures that share a description. */
export interface Topic {
  readonly signatures: readonly string[];
  /** Markdown. */
  readonly doc: string;
  readonly example?: string | undefined;
}

function longestRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

export function codeBlock(code: string, language: string): string {
  const fence = "`".repeat(Math.max(3, longestRun(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

export function codeSpan(code: string): string {
  const ticks = "`".repeat(longestRun(code) + 1);
  const padding = ticks.length > 1 ? " " : "";
  return ticks + padding + code.replace(/\s+/g, " ") + padding + ticks;
}

/** An author's Markdown, with no HTML outside its code, and with its headings below level `depth`. */
export function prose(markdown: string, depth = 0): string {
  let fence: string | undefined;
  const lines = markdown.split("\n").map((line) => {
    if (fence !== undefined) {
      if (line.trim().startsWith(fence) && /^\s*(`+|~+)\s*$/.test(line)) fence = undefined;
      return line;
    }
    fence = /^ {0,3}(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (fence !== undefined) return line;
    return line
      .replace(/\\.|(`+)(?!`).*?(?<!`)\1(?!`)|`+|</g, (part) => (part === "<" ? "&lt;" : part))
      .replace(/^#{1,6}(?= )/, (hashes) => "#".repeat(Math.min(6, hashes.length + depth)));
  });
  return [...lines, ...(fence === undefined ? [] : [fence])].join("\n");
}

export function topicMarkdown({ signatures, doc, example }: Topic, depth = 0): string {
  const parts = [
    codeBlock(signatures.join("\n"), "text"),
    prose(doc, depth),
    example && codeBlock(example, "rhai"),
  ];
  return parts.filter(Boolean).join("\n\n");
}

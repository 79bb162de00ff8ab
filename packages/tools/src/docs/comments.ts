/** A doc-comment's line without its marker. `margin` is what was taken from its start. */
export function uncommented(comment: string): { margin: number; text: string }[] {
  const isBlock = comment.startsWith("/*");
  const lines = (isBlock ? comment.replace(/\*+\/$/, "") : comment).split(/\r?\n/);
  return lines.map((line, index) => {
    const marker = isBlock ? (index === 0 ? /^\/\*\* ?/ : /^\s*\*(?: |$)/) : /^\s*\/\/[/!] ?/;
    const margin = marker.exec(line)?.[0].length ?? 0;
    return { margin, text: line.slice(margin) };
  });
}

/** The Markdown in `///`, `//!` and block doc-comments. */
export function commentText(comments: readonly string[]): string {
  const lines = comments.flatMap(uncommented).map(({ text }) => text.trimEnd());
  return lines.join("\n").trim();
}

/** Takes a closing `# Example` section of one code block out of a description. */
export function splitExample(text: string): { doc: string | undefined; example: string | undefined } {
  const [doc, example, ...others] = text.split(/(?:^|\n+)# Example\n+```rhai\n/);
  if (!example?.endsWith("\n```") || others.length > 0 || example.slice(0, -3).includes("```")) {
    return { doc: text || undefined, example: undefined };
  }
  return { doc: doc || undefined, example: example.slice(0, -4) };
}

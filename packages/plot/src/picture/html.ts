import { escapeXml } from "./drawing.ts";
import type { Picture } from "./svg.ts";

export function htmlOf({ svg, title }: Picture): string {
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(title)}</title>
<style>svg { display: block; max-width: 100%; height: auto; margin: 2rem auto; }</style>
</head>
<body>
${svg}</body>
</html>
`;
}

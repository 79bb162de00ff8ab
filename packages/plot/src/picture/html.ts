import type { Picture } from "./drawing.ts";
import { escapeXml, svgOf } from "./svg.ts";

export function htmlOf(picture: Picture): string {
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(picture.title)}</title>
<style>svg { display: block; max-width: 100%; height: auto; margin: 2rem auto; }</style>
</head>
<body>
${svgOf(picture)}</body>
</html>
`;
}

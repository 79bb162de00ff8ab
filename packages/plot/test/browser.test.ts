import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Host } from "@rhaikit/host";
import { expect, test } from "vitest";
import { fontFile } from "../src/libraries.ts";
import { randomPlot } from "./random-plots.ts";
import { folderWith, plot, randomSource } from "./support.ts";

const browser = ["chromium", "chromium-browser", "google-chrome"]
  .map((name) => new Host().processes.find(name))
  .find(Boolean);

/** Runs in the page: labels that leave their picture, or that cover each other. */
const MEASURE = `
  const faults = [];
  for (const [index, svg] of [...document.querySelectorAll("svg")].entries()) {
    const outer = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
      isSlanted: text.getAttribute("transform")?.startsWith("rotate(-45"),
    }));
    for (const [at, { text, box, isSlanted }] of labels.entries()) {
      const isInside = box.left >= outer.left && box.right <= outer.right && box.top >= outer.top && box.bottom <= outer.bottom;
      if (!isInside) faults.push([index, "outside", text]);
      for (const other of labels.slice(0, at)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > 1.5 && down > 1.5 && !isSlanted && !other.isSlanted) faults.push([index, text, other.text]);
      }
    }
  }
  const report = { faults, pictures: document.querySelectorAll("svg").length, title: document.title };
  document.body.textContent = "REPORT " + encodeURIComponent(JSON.stringify(report)) + " END";`;

function measured(html: string) {
  const face = (file: string, weight: string) =>
    `@font-face { font-family: "DejaVu Sans"; font-weight: ${weight}; src: url("${pathToFileURL(fontFile(file))}"); }`;
  const probe = `<style>${face("DejaVuSans", "normal")}${face("DejaVuSans-Bold", "bold")}</style>
    <script>onload = () => document.fonts.ready.then(() => { ${MEASURE} });</script>`;
  const folder = folderWith({ "page.html": html + probe });
  const flags = [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    ...["--disable-background-networking", "--disable-component-update", "--virtual-time-budget=10000"],
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    `--user-data-dir=${join(folder, "profile")}`,
  ];
  const page = pathToFileURL(join(folder, "page.html")).href;
  const dom = execFileSync(browser as string, [...flags, "--dump-dom", page], {
    encoding: "utf8",
    stdio: "pipe",
  });
  return JSON.parse(decodeURIComponent(/REPORT (\S+) END/.exec(dom)?.[1] ?? ""));
}

test.skipIf(!browser)("in a browser, no label is cut off, covers another or runs as code", () => {
  const title = '</title><script>document.title = "ran"</script>';
  const words = ["a", "north", "Q1", "Москва", "Wolfram", "<b>&", "x".repeat(90)];
  const others = Array.from({ length: 250 }, (_, seed) =>
    randomPlot(randomSource(seed * 7919), words),
  ).flatMap((made) => made?.drawn.toSvg() ?? []);
  const page = plot("plot_line([1, 2]).title(title)", { title }).toHtml();
  expect(measured(page.replace("</body>", () => others.join("")))).toEqual({
    faults: [],
    pictures: others.length + 1,
    title,
  });
  expect(others.length).toBeGreaterThan(80);
});

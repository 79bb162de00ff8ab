import { describe, expect, test } from "vitest";
import { Host, shellQuote } from "../src/index.ts";
import { eventually, recorder, seededRandom, series } from "./support.ts";

describe("masking", () => {
  test.each([
    ["https://user:p@ss@example.org/a@b", "https://***@example.org/a@b"],
    ["fatal: 'https://token@example.org/r.git'", "fatal: 'https://***@example.org/r.git'"],
    ["ssh://git@example.org/r.git", "ssh://git@example.org/r.git"],
    ["ssh://git:pw@example.org/r.git", "ssh://***@example.org/r.git"],
    ["curl -H 'Authorization: Bearer abc' x", "curl -H 'Authorization: ***' x"],
    ['{"authorization": "Basic abc"}', '{"authorization": "***"}'],
  ])("%s", (text, masked) => {
    expect(new Host().mask(text)).toBe(masked);
  });

  test("overlapping secrets leave no remnant", () => {
    const host = new Host();
    host.secrets.add("abcd");
    host.secrets.add("cdef\n");
    expect(host.mask("<abcdef>")).toBe("<***>");
  });

  test.each(series())(
    "a random secret is hidden as it is, and quoted for a shell, JSON or a URL (series %i)",
    (seed) => {
      const random = seededRandom(seed);
      const signs = [..."'\" $\\/&=+%é😀"];
      for (let round = 0; round < 200; round++) {
        const secret = `Q${Array.from({ length: 4 }, () => signs[random(signs.length)]).join("")}Z`;
        const host = new Host();
        host.secrets.add(secret);
        const forms = [
          secret,
          shellQuote(secret),
          JSON.stringify(secret),
          encodeURIComponent(secret),
          new URLSearchParams({ k: secret }),
        ];
        expect(host.mask(forms.join(" ")), secret).not.toMatch(/[QZ]/);
      }
    },
  );

  test("warnings and dry runs are masked", () => {
    const [stdout, stderr] = [recorder(), recorder()];
    const host = new Host({ stdout, stderr, dryRun: true });
    host.secrets.add("hunter2");
    host.warn("saw hunter2");
    host.skips("send hunter2");
    expect([stdout.text, stderr.text]).toEqual(["dry run: would send ***\n", "warning: saw ***\n"]);
  });
});

test("progress is drawn on a terminal only, and makes way for a warning", async () => {
  const [terminal, file] = [recorder(true), recorder(false)];
  const hosts = [terminal, file].map((stderr) => new Host({ stderr, env: {} }));
  const displays = hosts.map((host) => host.progress("Pulling", 4));
  for (const display of displays) display.update(1, "app");
  await eventually(() => expect(terminal.text).toContain("Pulling [#####---------------] 1/4 app"));
  for (const host of hosts) host.warn("careful");
  for (const display of displays) display.finish();
  expect(terminal.text.endsWith("app\r\x1b[Kwarning: careful\n")).toBe(true);
  expect(file.text).toBe("warning: careful\n");
});

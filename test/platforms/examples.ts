import { join } from "node:path";
import { expect } from "vitest";
import type { Block } from "../support/markdown.ts";
import type { Result } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

export function outputOf({ code, stdout, stderr }: Result): string {
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** `start` runs programs/examples.ts on a file of cases. */
export async function expectExamplesHold(
  blocks: readonly Block[],
  start: (cases: string) => Promise<Result>,
): Promise<void> {
  const cases = join(scratch({ "cases.json": JSON.stringify(blocks) }), "cases.json");
  const outcomes = JSON.parse(outputOf(await start(cases)));
  expect(outcomes).toHaveLength(blocks.length);
  for (const [index, { place, code }] of blocks.entries())
    expect.soft(outcomes[index].seen, `${place}\n${code}`).toEqual(outcomes[index].expected);
}

/** Reaches the libraries of every package, since they load on first use and a missing one shows only then. */
export const EVERY_LIBRARY = {
  script: `
    write_table("t.parquet", parse_csv("x,y\\n1,2.5\\n2,4.5\\n"));
    write_table("t.xlsx", read_table("t.parquet"));
    write_table("t.csv.gz", read_table("t.xlsx"));
    let t = read_table("t.csv.gz");
    plot_line(t["x"], t["y"]).title("Growth").save("t.svg");
    write_yaml("t.yaml", #{ a: 1 });
    write_toml("t.toml", read_yaml("t.yaml"));
    edit_toml("t.toml", "a", 2);
    write_json("t.json", read_toml("t.toml"));
    edit_json("t.json", "a", 3);
    git_init("repo");
    archive_create("t.tar.gz", "repo");
    archive_create("t.zip", "repo");
    print([mean([1, 2, 3]), mean(t["y"]), inv([[2.0]])[0][0], erf(0.0), convert_unit(1.0, "km", "m")]);
    print([fft([1.0, 1.0]).re[0], parse_yaml("a: [1]").a[0], read_json("t.json").a, glob("*.svg").len()]);
    print(regex_replace("a1b22", "[0-9]+", "#"));
    print(parse_date("2025-03-29T11:00:00Z").in_zone("Europe/Berlin").plus(#{ days: 1 }).format("%a %R"));
    print(render_template("{{ n }}", #{ n: 1 }));
    print([file_read("t.svg").contains("Growth"), "HEAD" in archive_list("t.zip").to_string()]);
  `,
  prints: "[2.0, 3.5, 0.5, 0.0, 1000.0]\n[2.0, 1, 3, 1]\na#b#\nSun 12:00\n1\n[true, true]\n",
};

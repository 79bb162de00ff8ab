import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const member = gzipSync("a,b\n1,2\n");
const rowsOf = (parts) =>
  new Workspace().write("t.csv.gz", Buffer.concat(parts)).eval('read_csv("t.csv.gz").len');

test("every member is read, wherever it ends", () => {
  // Members of an odd length end at every offset of a step.
  const row = gzipSync("3,456\n", { level: 0 });
  expect(row.length % 2).toBe(1);
  expect(rowsOf([member, ...Array(9000).fill(row)])).toBe(9001);
});

test("zeros may pad the file", () => {
  expect(rowsOf([member, Buffer.alloc(20_000)])).toBe(1);
});

test.each([
  ["a cut in the trailer", [member.subarray(0, -3)]],
  ["a cut in a later member", [member, member.subarray(0, 1)]],
  ["a wrong checksum", [member.subarray(0, -8), Buffer.from("oops"), member.subarray(-4)]],
  ["text after the end", [member, Buffer.from("5,6\n")]],
  ["a member after a few zeros", [member, Buffer.alloc(4), member]],
  ["a member after many zeros", [member, Buffer.alloc(20_000), member]],
])("%s is an error, and no rows go missing", (_, parts) => {
  expect(() => rowsOf(parts)).toThrow("t.csv.gz: the gzip data is damaged or cut off");
});

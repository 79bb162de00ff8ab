import { EverydayPackage } from "@rhaikit/everyday";
import { expect, test } from "vitest";
import { debugOf, errorOf, sciEngine } from "./support.ts";

test.each([
  ['unique(["b", "😀", "\\uffee", "B", "b"]).map(|s| s[0].to_int())', "[66, 98, 65518, 128512]"],
  ["unique(['b', 'a', 'b']).map(|c| type_of(c))", '["char", "char"]'],
  ['mode([(), "x", "y", "x", (), ()])', '"x"'],
  ['[mode(["a", "b"]), mode(["b", "a"]), mode([1, 2]), mode([2, 1])]', '["b", "a", 2, 1]'],
])("%s is %s", (script, result) => {
  expect(debugOf(script)).toBe(result);
});

test("text among numbers, and a number among text, are refused by their place", () => {
  expect(errorOf('unique(["a", 1])').message).toContain("x[1] must be text");
  expect(errorOf('mode([1, "a"])').message).toContain("x[1] must be a number");
});

test("decimals add up exactly", () => {
  const engine = sciEngine().registerGlobalModule(new EverydayPackage().asSharedModule());
  expect(debugOf('sum([parse_decimal("0.10"), (), parse_decimal("0.20"), 1])', engine)).toBe("1.30");
});

import { expect, test } from "vitest";
import { pathBelow, separatedLike, withForwardSlashes } from "../src/files/separators.ts";

test("a backslash in a glob separates on Windows, and escapes elsewhere", () => {
  expect(withForwardSlashes("C:\\work/d\\*.txt", true)).toBe("C:/work/d/*.txt");
  expect(withForwardSlashes("a\\*.txt", false)).toBe("a\\*.txt");
});

test.each([
  ["backup", "backup/notes/todo.md"],
  ["C:/work/", "C:/work/notes/todo.md"],
  ["C:\\work", "C:\\work\\notes\\todo.md"],
  ["C:\\work/d", "C:\\work\\d\\notes\\todo.md"],
  ["C:\\", "C:\\notes\\todo.md"],
])("on Windows, what is found below %s has one kind of separator", (folder, expected) => {
  expect(pathBelow(folder, "notes/todo.md", true)).toBe(expected);
});

test("the home folder takes the separators of the pattern that named it", () => {
  expect(separatedLike("~/d/*", "C:\\Users\\me/d/a", true)).toBe("C:/Users/me/d/a");
});

test("elsewhere a backslash is part of a name", () => {
  expect(pathBelow("odd\\", "a", false)).toBe("odd\\/a");
});

import { expect, test } from "vitest";
import { run, shown } from "./support.ts";

test.each([
  [
    '["1.0.0", "1.0.0-rc.10", "v0.10.0", "1.0.0-rc.9", "0.9.0"].map(|v| semver(v)).sorted()',
    "[0.9.0, 0.10.0, 1.0.0-rc.9, 1.0.0-rc.10, 1.0.0]",
  ],
  [
    '[semver("1.0.0+a") == semver("1.0.0+b"), "1.9.0" < semver("1.10.0"), semver("1.0.0+a")]',
    "[true, true, 1.0.0+a]",
  ],
  [
    'let v = semver("2.0.0-rc.1"); [v.bump("prerelease"), v.bump("release"), v.bump("major"), v]',
    "[2.0.0-rc.2, 2.0.0, 2.0.0, 2.0.0-rc.1]",
  ],
  [
    '["^2.0.0-rc.0", "^2", ">=1 <2 || 3.x"].map(|r| semver("2.0.0-rc.1").satisfies(r))',
    "[true, false, false]",
  ],
])("%s is %s", (script, result) => {
  expect(shown(script)).toBe(result);
});

test.each([
  ['semver("1.2")', '"1.2" is not a semantic version'],
  ['semver("1.2.3") < "latest"', '"latest" is not a semantic version'],
  ['semver("1.2.3").satisfies("newer than 1")', "is not a range of versions"],
  ['semver("1.2.3").bump("huge")', 'must be one of "major"'],
  ['semver("1.2.3").bump("release")', "it is no pre-release"],
  ['semver("1.2.3").bump("minor", "rc")', "only a pre-release has a label"],
  ['semver("1.2.3").bump("preminor", "r c")', '"r c" cannot label a pre-release'],
])("%s is refused", (script, message) => {
  expect(() => run(script)).toThrow(message);
});

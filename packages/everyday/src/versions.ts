import { RhaiError } from "@rhaikit/engine";
import type { SemVer } from "semver";
import { semver } from "./libraries.ts";

export const RELEASES = [
  "major",
  "minor",
  "patch",
  "premajor",
  "preminor",
  "prepatch",
  "prerelease",
  "release",
] as const;

const excerpt = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** A semantic version. It never changes. */
export class Version {
  readonly #parsed: SemVer;

  /** A leading `v` is allowed, as in a tag. */
  constructor(text: string) {
    const parsed = semver().parse(text);
    if (!parsed) {
      throw new RhaiError("Runtime", `${excerpt(text)} is not a semantic version`, {
        hint: 'a version has three numbers, as in "1.4.0" or "2.0.0-rc.1"; `is_semver` tests for one',
      });
    }
    this.#parsed = parsed;
  }

  get major(): number {
    return this.#parsed.major;
  }

  get minor(): number {
    return this.#parsed.minor;
  }

  get patch(): number {
    return this.#parsed.patch;
  }

  get prerelease(): string {
    return this.#parsed.prerelease.join(".");
  }

  get build(): string {
    return this.#parsed.build.join(".");
  }

  /** The build has no part in the order. */
  compare(other: Version): number {
    return this.#parsed.compare(other.#parsed);
  }

  /** `label` names a pre-release, as `rc` does in 2.0.0-rc.0. */
  bump(part: (typeof RELEASES)[number], label?: string): Version {
    if (label !== undefined && !part.startsWith("pre")) {
      throw new RhaiError("Runtime", `only a pre-release has a label, and "${part}" does not make one`);
    }
    const bumped = semver().inc(this.#parsed.version, part, undefined, label);
    if (bumped !== null) return new Version(bumped);
    const cause =
      label === undefined ? "it is no pre-release" : `${excerpt(label)} cannot label a pre-release`;
    throw new RhaiError("Runtime", `cannot bump ${this} by "${part}": ${cause}`);
  }

  satisfies(range: string): boolean {
    // The library would answer false, and a mistyped range would pass for one that nothing is in.
    if (semver().validRange(range) !== null) return semver().satisfies(this.#parsed, range);
    throw new RhaiError("Runtime", `${excerpt(range)} is not a range of versions`, {
      hint: 'ranges are written as for npm: "^1.2", "~1.2.3", ">=1.0.0 <2.0.0" or "1.x || 2.x"',
    });
  }

  toString(): string {
    return this.build === "" ? this.#parsed.version : `${this.#parsed.version}+${this.build}`;
  }
}

export const isVersion = (text: string): boolean => semver().valid(text) !== null;

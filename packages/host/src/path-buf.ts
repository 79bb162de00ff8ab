import { basename, extname, isAbsolute, parse, sep } from "node:path";
import type { Module } from "@rhaikit/engine";

/** `name` below `folder`, with neither normalized: `link/..` and `./~` keep their meaning. */
export function below(folder: string, name: string): string {
  if (folder === "") return name;
  return folder.endsWith("/") || folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A path as a script holds it: text that has not been resolved. The system package gives it its methods. */
export class PathBuf {
  constructor(public text: string) {}

  /** An absolute `other` replaces the path, as in Rust. */
  join(other: string): PathBuf {
    return new PathBuf(isAbsolute(other) ? other : below(this.text, other));
  }

  toString(): string {
    return this.text;
  }

  get name(): string {
    return basename(this.text);
  }

  get stem(): string {
    return parse(this.text).name;
  }

  /** Without its dot. */
  get extension(): string {
    return extname(this.text).slice(1);
  }

  /** The parent of a bare name is `.`, and the root is its own. */
  get parent(): PathBuf {
    return new PathBuf(parse(this.text).dir || ".");
  }
}

/** For each package whose functions take a `PathBuf`. */
export function registerPathBuf(module: Module): void {
  module.registerType(PathBuf, {
    name: "PathBuf",
    doc: "A path. Every function that takes a path takes this or a string.",
    clone: ({ text }) => new PathBuf(text),
    toString: ({ text }) => text,
    toDebug: ({ text }) => text,
    toJson: ({ text }) => text,
    equals: (a, b) => a.text === b.text,
  });
}

import { basename, extname, isAbsolute, parse, sep } from "node:path";

/** `name` below `folder`, with neither normalized: `link/..` and `./~` keep their meaning. */
export function below(folder: string, name: string): string {
  if (folder === "") return name;
  return folder.endsWith("/") || folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A path as a script holds it: text that has not been resolved. */
export class PathBuf {
  constructor(public text: string) {}

  /** An absolute `other` replaces the path, as in Rust. */
  join(other: string): PathBuf {
    return new PathBuf(isAbsolute(other) ? other : below(this.text, other));
  }

  /** Lets other packages take a path without knowing this class. */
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

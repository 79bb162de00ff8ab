// The files as a dry run would have left them. What it writes goes to a scratch folder, and a tree of
// notes says which paths now lead there, elsewhere, or nowhere. Only the scratch folder is ever changed.
import type { Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, parse, sep } from "node:path";
import { type Release, removeAtExit, removeTree } from "../cleanups.ts";
import { codeOf, systemError } from "../errors.ts";
import { fs } from "../node.ts";
import { isInside, MAX_LINKS } from "../paths.ts";

interface Note {
  /** Where this path's content is, if not where its folder's is. */
  at?: string;
  below: Map<string, Note>;
}

/** A dry run should not fill the disk, so it keeps no larger file. */
export const MAX_KEPT_BYTES = 64 * 2 ** 20;

/** These are links that only the system can follow. */
const OPEN_DESCRIPTOR = /^\/(dev\/(fd\/|std)|proc\/)/;

/** A program may make many hosts, whose scratch folders need not outlast them. */
const abandoned = new FinalizationRegistry((discard: Release) => discard());

function discarderOf(folder: string): Release {
  const release = removeAtExit(folder);
  return () => {
    removeTree(folder);
    release();
  };
}

function segmentsOf(path: string): string[] {
  const { root } = parse(path);
  return [root, ...path.slice(root.length).split(sep)].filter((segment) => segment !== "");
}

function entryAt(place: string): Stats | undefined {
  try {
    return fs.lstatSync(place, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Every path is absolute. It checks no permission. */
export class Overlay {
  readonly #notes: Note = { below: new Map() };
  readonly #temporaryFolder: () => string;
  #scratch: string | undefined;
  #reserved = 0;

  constructor(temporaryFolder: () => string) {
    this.#temporaryFolder = temporaryFolder;
  }

  /** An unused place in the scratch folder. Fill it, and `put` it somewhere. */
  reserve(): string {
    if (this.#scratch === undefined) {
      this.#scratch = fs.realpathSync.native(
        fs.mkdtempSync(join(this.#temporaryFolder(), "rhaikit-dry-run-")),
      );
      abandoned.register(this, discarderOf(this.#scratch));
    }
    return join(this.#scratch, String(this.#reserved++));
  }

  /** `path` with its links followed as they would be; the last one only if `follow`. */
  resolve(path: string, follow = true): string {
    if (OPEN_DESCRIPTOR.test(path)) return path;
    const [root, ...rest] = segmentsOf(path);
    let [resolved, links] = [root, 0];
    for (let segment = rest.shift(); segment !== undefined; segment = rest.shift()) {
      const next = join(resolved, segment);
      const place = this.#placeOf(next);
      if (!(follow || rest.length > 0) || !entryAt(place)?.isSymbolicLink()) {
        resolved = next;
        continue;
      }
      if (++links > MAX_LINKS) throw systemError("ELOOP");
      const target = fs.readlinkSync(place);
      rest.unshift(...segmentsOf(target));
      if (isAbsolute(target)) resolved = String(rest.shift());
    }
    return resolved;
  }

  /** Where to read what `path` would hold. Nothing is there if it would be gone. */
  source(path: string, follow = true): string {
    return this.#notes.below.size === 0 ? path : this.#placeOf(this.resolve(path, follow));
  }

  entry(path: string, follow = true): Stats | undefined {
    return entryAt(this.source(path, follow));
  }

  /** Whether `path` leads into the scratch folder, where it can be changed for real. */
  owns(path: string): boolean {
    return this.#isScratch(this.source(path));
  }

  list(folder: string): [name: string, entry: Stats][] {
    const resolved = this.resolve(folder);
    const names = new Set([
      ...fs.readdirSync(this.#placeOf(resolved)),
      ...(this.#noteOf(resolved)?.below.keys() ?? []),
    ]);
    return [...names].flatMap((name) => {
      const entry = entryAt(this.#placeOf(join(resolved, name)));
      return entry ? [[name, entry] as [string, Stats]] : [];
    });
  }

  makeFolder(path: string): void {
    const entry = this.entry(path);
    if (entry?.isDirectory()) return;
    if (entry || dirname(path) === path) throw systemError("ENOTDIR");
    const place = this.reserve();
    fs.mkdirSync(place);
    this.put(this.resolve(path), place);
  }

  /** Makes what is at `place` appear at `path`, in place of any entry there. */
  put(path: string, place: string, below: Note["below"] = new Map()): void {
    const resolved = this.resolve(path, false);
    this.makeFolder(dirname(resolved));
    this.remove(resolved);
    const folder = this.#placeOf(dirname(resolved));
    // Programs that work in a scratch folder, as git does in a clone, must find it there.
    const isMoved = this.#isScratch(folder) && this.#isScratch(place);
    if (isMoved) fs.renameSync(place, join(folder, basename(resolved)));
    this.#note(resolved, { at: isMoved ? undefined : place, below });
  }

  remove(path: string): void {
    const resolved = this.resolve(path, false);
    const place = this.#placeOf(resolved);
    if (this.#isScratch(place) && entryAt(place)) removeTree(place);
    const isHidden = !this.#isScratch(this.#placeOf(dirname(resolved)));
    this.#note(resolved, { at: isHidden ? this.reserve() : undefined, below: new Map() });
  }

  move(from: string, to: string): void {
    const resolved = this.resolve(from, false);
    const below = this.#noteOf(resolved)?.below;
    let place = this.#placeOf(resolved);
    if (!entryAt(place)) {
      this.remove(to);
      return;
    }
    if (this.#isScratch(place)) {
      const aside = this.reserve();
      fs.renameSync(place, aside);
      place = aside;
    }
    this.remove(resolved);
    this.put(to, place, below);
  }

  symlink(target: string, path: string): void {
    const place = this.reserve();
    fs.symlinkSync(target, place);
    this.put(path, place);
  }

  /** Links below `from` are copied as links. */
  copy(from: string, to: string): void {
    const entry = this.entry(from);
    if (entry?.isFile()) {
      const [place, target] = [this.source(from), this.resolve(to)];
      // A real file stays as it is for the whole run, so it can stand for its copy.
      const isCopied = this.#isScratch(place) || this.#isInClone(target);
      this.put(target, isCopied ? this.#copyOf(place) : place);
    } else if (entry?.isDirectory()) {
      this.makeFolder(to);
      for (const [name, inner] of this.list(from)) {
        if (inner.isSymbolicLink())
          this.symlink(fs.readlinkSync(this.source(join(from, name), false)), join(to, name));
        else this.copy(join(from, name), join(to, name));
      }
    }
  }

  /** Where the file at `path` can be changed; it is made if need be. Undefined for one that is not kept. */
  editable(path: string): string | undefined {
    const resolved = this.resolve(path);
    const entry = this.entry(resolved);
    if (entry && (!entry.isFile() || entry.size > MAX_KEPT_BYTES)) return undefined;
    if (entry === undefined) {
      const place = this.reserve();
      fs.writeFileSync(place, "");
      this.put(resolved, place);
    } else if (!this.owns(resolved)) {
      this.put(resolved, this.#copyOf(this.source(resolved)));
    }
    return this.source(resolved);
  }

  #isInClone(path: string): boolean {
    const folder = dirname(path);
    return this.owns(folder) && (this.entry(join(folder, ".git")) !== undefined || this.#isInClone(folder));
  }

  #copyOf(place: string): string {
    const copy = this.reserve();
    fs.copyFileSync(place, copy, fs.constants.COPYFILE_FICLONE);
    return copy;
  }

  #isScratch(place: string): boolean {
    return this.#scratch !== undefined && isInside(this.#scratch, place);
  }

  /** `resolved` has no link before its end. */
  #placeOf(resolved: string): string {
    let note: Note | undefined = this.#notes;
    let place = "";
    for (const segment of segmentsOf(resolved)) {
      note = note?.below.get(segment);
      place = note?.at ?? join(place, segment);
    }
    return place;
  }

  #noteOf(resolved: string): Note | undefined {
    return segmentsOf(resolved).reduce<Note | undefined>(
      (note, segment) => note?.below.get(segment),
      this.#notes,
    );
  }

  #note(resolved: string, note: Note): void {
    let parent = this.#notes;
    for (const segment of segmentsOf(dirname(resolved))) {
      const next = parent.below.get(segment) ?? { below: new Map() };
      parent.below.set(segment, next);
      parent = next;
    }
    parent.below.set(basename(resolved), note);
  }
}

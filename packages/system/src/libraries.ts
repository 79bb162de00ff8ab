// Each library takes longer to load than most scripts take to run, so each waits for its first use.
import type * as luxonTypes from "luxon";
import type picomatchTypes from "picomatch";
import type * as re2Types from "re2js";
import type * as tarTypes from "tar";
import type * as yauzlTypes from "yauzl";
import type * as yazlTypes from "yazl";
import type { TemplateParser } from "./text/template/syntax.ts";

function onFirstUse<T>(name: string): () => T {
  let library: T | undefined;
  return () =>
    (library ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)(name) as T);
}

export const luxon = onFirstUse<typeof luxonTypes>("luxon");
export const picomatch = onFirstUse<typeof picomatchTypes>("picomatch");
export const re2 = onFirstUse<typeof re2Types>("re2js");
export const tar = onFirstUse<typeof tarTypes>("tar");
export const templateParser = onFirstUse<TemplateParser>("nunjucks/src/parser.js");
export const yauzl = onFirstUse<typeof yauzlTypes>("yauzl");
export const yazl = onFirstUse<typeof yazlTypes>("yazl");

export const crypto = () => process.getBuiltinModule("node:crypto");
export const streams = () => process.getBuiltinModule("node:stream");
export const zlib = () => process.getBuiltinModule("node:zlib");

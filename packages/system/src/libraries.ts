// Each library takes longer to load than most scripts take to run, so each waits for its first use.

export const picomatch = (): typeof import("picomatch") => require("picomatch");
export const tar = (): typeof import("tar") => require("tar");
export const yauzl = (): typeof import("yauzl") => require("yauzl");
export const yazl = (): typeof import("yazl") => require("yazl");

export const crypto = () => process.getBuiltinModule("node:crypto");
export const streams = () => process.getBuiltinModule("node:stream");
export const zlib = () => process.getBuiltinModule("node:zlib");

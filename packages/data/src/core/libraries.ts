// Each library is loaded by the first script that needs it, so that the others start quickly.

export const papaparse = (): typeof import("papaparse") => require("papaparse");
export const iconv = (): typeof import("iconv-lite") => require("iconv-lite");
export const jschardet = (): typeof import("jschardet") => require("jschardet");
export const fflate = (): typeof import("fflate") => require("fflate");
export const minizlib = (): typeof import("minizlib") => require("minizlib");
/** No bundler can follow its main file, and Node cannot load its other one, so package.json chooses. */
export const jsonc = (): typeof import("jsonc-parser") => require("#jsonc-parser");
export const yaml = (): typeof import("yaml") => require("yaml");
export const smolToml = (): typeof import("smol-toml") => require("smol-toml");
export const tomlPatch = (): typeof import("@decimalturn/toml-patch") => require("@decimalturn/toml-patch");
export const saxes = (): typeof import("saxes") => require("saxes");
export const sheetJs = (): typeof import("@e965/xlsx") => require("@e965/xlsx");
export const htmlParser = (): typeof import("htmlparser2") => require("htmlparser2");
export const picomatch = (): typeof import("picomatch") => require("picomatch");
export const eastAsianWidth = (): typeof import("get-east-asian-width") => require("get-east-asian-width");

// Our use of papaparse's Parser, toml-patch's tree and these modules is why package.json pins their minor versions.
// hyparquet's entry point is asynchronous only because it may fetch. The modules under it are not.
export const parquetMetadata = (): typeof import("hyparquet/src/metadata.js") =>
  require("hyparquet/src/metadata.js");
export const parquetColumn = (): typeof import("hyparquet/src/column.js") =>
  require("hyparquet/src/column.js");
export const parquetAssemble = (): typeof import("hyparquet/src/assemble.js") =>
  require("hyparquet/src/assemble.js");
export const parquetConvert = (): typeof import("hyparquet/src/convert.js") =>
  require("hyparquet/src/convert.js");
export const parquetCodecs = (): typeof import("hyparquet-compressors") => require("hyparquet-compressors");
export const parquetWriter = (): typeof import("hyparquet-writer") => require("hyparquet-writer");

export const buffers = () => process.getBuiltinModule("node:buffer");
export const zlib = () => process.getBuiltinModule("node:zlib");

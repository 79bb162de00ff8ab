/** Each library is loaded by the first script that needs it, so that the others start quickly. */

function lazy<T>(name: string): () => T {
  let library: T | undefined;
  return () => {
    library ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)(name) as T;
    return library;
  };
}

export const papaparse = lazy<typeof import("papaparse")>("papaparse");
export const iconv = lazy<typeof import("iconv-lite")>("iconv-lite");
export const jschardet = lazy<typeof import("jschardet")>("jschardet");
export const fflate = lazy<typeof import("fflate")>("fflate");
export const minizlib = lazy<typeof import("minizlib")>("minizlib");
export const jsonc = lazy<typeof import("jsonc-parser")>("jsonc-parser");
export const yaml = lazy<typeof import("yaml")>("yaml");
export const smolToml = lazy<typeof import("smol-toml")>("smol-toml");
export const tomlPatch = lazy<typeof import("@decimalturn/toml-patch")>("@decimalturn/toml-patch");
export const saxes = lazy<typeof import("saxes")>("saxes");
export const eastAsianWidth = lazy<typeof import("get-east-asian-width")>("get-east-asian-width");

// Our use of papaparse's Parser, toml-patch's tree and these modules is why package.json pins their minor versions.
// hyparquet's entry point is asynchronous only because it may fetch. The modules under it are not.
export const parquetMetadata = lazy<typeof import("hyparquet/src/metadata.js")>("hyparquet/src/metadata.js");
export const parquetColumn = lazy<typeof import("hyparquet/src/column.js")>("hyparquet/src/column.js");
export const parquetAssemble = lazy<typeof import("hyparquet/src/assemble.js")>("hyparquet/src/assemble.js");
export const parquetConvert = lazy<typeof import("hyparquet/src/convert.js")>("hyparquet/src/convert.js");
export const parquetCodecs = lazy<typeof import("hyparquet-compressors")>("hyparquet-compressors");
export const parquetWriter = lazy<typeof import("hyparquet-writer")>("hyparquet-writer");

export const buffers = () => process.getBuiltinModule("node:buffer");
export const zlib = () => process.getBuiltinModule("node:zlib");

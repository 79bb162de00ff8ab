/** Each is loaded by the first query that needs it. */
export const duckdb = (): typeof import("@duckdb/node-api") => require("@duckdb/node-api");
/** The layer under it, which can copy a whole vector at once. */
export const duckdbVectors = (): typeof import("@duckdb/node-bindings") => require("@duckdb/node-bindings");
export const pg = (): typeof import("pg") => require("pg");
/** It is loaded by a process of its own. */
export const sqlitePath = (): string => require.resolve("@photostructure/sqlite");

export const paths = () => process.getBuiltinModule("node:path");

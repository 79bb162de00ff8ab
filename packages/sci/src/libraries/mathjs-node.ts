// Built as CommonJS, and apart from the other libraries, so that no bundler sees this file of mathjs.
declare function require(name: string): typeof import("./mathjs.ts");

/** The single-file build loads in a quarter of the time of the main entry. */
export const create = () => require("mathjs/lib/browser/math.js").create();

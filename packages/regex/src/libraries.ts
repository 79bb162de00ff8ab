export const re2 = (): typeof import("re2js") => require("re2js");

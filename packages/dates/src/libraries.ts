export const luxon = (): typeof import("luxon") => require("luxon");

export { displayText } from "./display/display.ts";
export { roundTo } from "./numbers/rounding.ts";
export { EverydayPackage } from "./package.ts";

export { SqlPackage } from "./package.ts";

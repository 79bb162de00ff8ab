export { SystemPackage } from "./package.ts";

// What `rhaikit` is in a browser: the parts that use nothing of Node.
export * from "@rhaikit/engine";
export { EverydayPackage } from "@rhaikit/everyday";
export * from "@rhaikit/format";
export { SciPackage } from "@rhaikit/sci";

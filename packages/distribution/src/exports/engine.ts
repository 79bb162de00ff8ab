export * from "@rhaikit/engine";

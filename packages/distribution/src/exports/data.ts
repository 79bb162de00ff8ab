export * from "@rhaikit/data";

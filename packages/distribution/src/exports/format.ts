export * from "@rhaikit/format";

export * from "@rhaikit/tools";

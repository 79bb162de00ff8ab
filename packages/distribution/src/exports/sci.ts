export * from "@rhaikit/sci";

export * from "@rhaikit/system";

export * from "@rhaikit/plot";

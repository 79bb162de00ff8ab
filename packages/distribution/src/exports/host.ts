export * from "@rhaikit/host";

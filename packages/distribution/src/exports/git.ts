export * from "@rhaikit/git";

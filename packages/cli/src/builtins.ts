// An `import` of a built-in module touches all its lazy getters, which costs milliseconds at every start.
export const fs = process.getBuiltinModule("node:fs");
export const path = process.getBuiltinModule("node:path");

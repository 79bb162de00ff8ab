// biome-ignore-all lint/correctness/noUnusedVariables: The build appends the loaders, which call these.

/** Finds what is installed, and is no part of a bundle. One that is an ES module has no `__filename`. */
function requireOfNode() {
  const { resolve } = process.getBuiltinModule("node:path");
  const file = typeof __filename === "string" ? __filename : (process.argv[1] ?? "program");
  return process.getBuiltinModule("node:module").createRequire(resolve(file));
}

/** In an ES module that esbuild has bundled, a library can reach Node's modules only by a global `require`. */
function provideRequire() {
  if (typeof require.resolve !== "function" && globalThis.process?.getBuiltinModule) {
    globalThis.require ??= requireOfNode();
  }
}

function locate(specifier) {
  try {
    return requireOfNode().resolve(specifier);
  } catch (cause) {
    if (cause.code !== "MODULE_NOT_FOUND") throw cause;
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const message = `this needs the npm package ${name}, which is not installed: run \`npm install ${name}\``;
    throw Object.assign(new Error(message, { cause }), { code: cause.code });
  }
}

function requireOptional(specifier) {
  return requireOfNode()(locate(specifier));
}

exports.locate = locate;

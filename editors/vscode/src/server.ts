import { createEngine, startLanguageServer } from "../../../packages/distribution/dist/index.js";

createEngine()
  .then((engine) => startLanguageServer({ engine }))
  .then((code) => process.exit(code));

export { type CheckOptions, check } from "./check.ts";
export { type Definitions, readDefinitions } from "./definitions/read.ts";
export { scriptDefinitions } from "./definitions/script-definitions.ts";
export { type Help, helpText } from "./docs/help.ts";
export { type DocsOptions, generateDocs } from "./docs/pages.ts";
export {
  type CompletionItem,
  type CompletionOptions,
  type Completions,
  complete,
} from "./editor/completion.ts";
export { type FormatOptions, formatScript } from "./format/format-script.ts";
export { type LanguageServerOptions, startLanguageServer } from "./lsp/server.ts";
export { Project, type ProjectOptions } from "./project/project.ts";
export { junitXml } from "./testing/junit.ts";
export { runTests, runTestsAsync, type TestOptions, type TestResult } from "./testing/run-tests.ts";

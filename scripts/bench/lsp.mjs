// Times `rhaikit lsp` over stdio on a script of 2,000 lines. Each request follows an edit, so no answer is cached.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { createEngine } from "rhaikit";
import { createMessageConnection } from "vscode-languageserver/node";

const LINES = 2000;
const ROUNDS = 30;
/** What some requests need besides a place. */
const REST = { options: {}, newName: "renamed", context: { includeDeclaration: true } };
const uri = "untitled:bench.rhai";

function section(index) {
  return `/// Sums the prices of the rows that are above a limit.
fn total_${index}(rows, limit) {
    let sum = 0.0;
    let names = [];
    for (row, at) in rows {
        if row.price > limit && !row.name.starts_with("é") {
            sum += row.price * (1.0 + at.to_float() / 100.0);
            names.push(\`\${at}: \${row.name.to_upper()}\`);
        }
    }
    let size = switch names.len() {
        0 => "none",
        _ => "some",
    };
    #{ sum: sum, size: size, mean: mean(rows.map(|row| row.price)) }
}

let result_${index} = total_${index}([#{ name: "bolt", price: ${index}.5 }], 2.0);
print(result_${index}.sum.round() + sqrt(2.0));

`;
}

const sections = LINES / (section(0).split("\n").length - 1);
const script = Array.from({ length: sections }, (_, index) => section(index)).join("");
const lastCall = { line: LINES - 2, character: script.split("\n")[LINES - 2].indexOf("sqrt") };
const lastUse = { line: LINES - 2, character: "print(r".length };

const binary = fileURLToPath(new URL("../../bin/rhaikit.js", import.meta.url));
const launch = performance.now();
const server = spawn(process.execPath, [binary, "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
const connection = createMessageConnection(server.stdout, server.stdin);
connection.listen();

function diagnosticsOf(version) {
  return new Promise((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", (params) => {
      if (params.version === version) resolve(params.diagnostics);
    });
  });
}

let version = 1;
await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
const first = diagnosticsOf(version);
connection.sendNotification("textDocument/didOpen", {
  textDocument: { uri, languageId: "rhai", version, text: script },
});
if ((await first).length > 0) throw new Error("the script should have no diagnostics");
const startUp = performance.now() - launch;

/** Replaces what follows the script with `typed`, and times the request, or else the diagnostics. */
async function afterEdit(typed, method, position = { line: LINES, character: typed.length }) {
  const range = { start: { line: LINES, character: 0 }, end: { line: LINES + 1, character: 0 } };
  const text = `${typed} // ${++version}`;
  const diagnostics = diagnosticsOf(version);
  const start = performance.now();
  connection.sendNotification("textDocument/didChange", {
    textDocument: { uri, version },
    contentChanges: [{ range, text }],
  });
  const answer = await (method
    ? connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...REST })
    : diagnostics);
  const elapsed = performance.now() - start;
  if (answer === null || (answer.items ?? answer).length === 0)
    throw new Error(`no answer to ${method ?? "an edit"}`);
  await diagnostics;
  return elapsed;
}

const engine = await createEngine();

function compileAndRun() {
  const start = performance.now();
  engine.run(`${script} // ${++version}`.replaceAll("print(", "type_of("));
  return performance.now() - start;
}

const WORKLOADS = {
  "diagnostics, with an unknown name": () => afterEdit("nope(1);"),
  "completion of every name": () => afterEdit("print(", "completion"),
  "completion after a dot": () => afterEdit('"text".to_upper().', "completion"),
  "signature help": () => afterEdit('"text".sub_string(1, ', "signatureHelp"),
  hover: () => afterEdit("", "hover", lastCall),
  definition: () => afterEdit("", "definition", lastUse),
  references: () => afterEdit("", "references", lastUse),
  rename: () => afterEdit("", "rename", lastUse),
  "semantic tokens": () => afterEdit("", "semanticTokens/full"),
  folding: () => afterEdit("", "foldingRange"),
  symbols: () => afterEdit("", "documentSymbol"),
  formatting: () => afterEdit("1+1;", "formatting"),
  "for scale: the engine compiles and runs it": compileAndRun,
};

console.log("| Request | First, ms | Median, ms | Best, ms |\n|---|--:|--:|--:|");
for (const [name, work] of Object.entries(WORKLOADS)) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await work());
  const sorted = times.toSorted((a, b) => a - b);
  console.log(
    `| ${name} | ${[times[0], sorted[ROUNDS / 2], sorted[0]].map((time) => time.toFixed(0)).join(" | ")} |`,
  );
}
console.log(`\nFrom launch to the first diagnostics: ${startUp.toFixed(0)} ms.`);

await connection.sendRequest("shutdown");
connection.sendNotification("exit");
await once(server, "exit");
connection.dispose();

// An event loop whose script is edited on disk as it runs. The program makes the edits itself, in a temporary folder.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { Engine, ScriptHost, watchScripts } from "rhaikit";

const walker = (speed) => `
  let position = 0;
  fn on_tick() { position += ${speed}; print(\`\${name} is at \${position}\`); }
  fn on_script_unloaded() { position }
  fn on_script_reloaded(state) { position = state; changed(); }
`;

const folder = mkdtempSync(join(tmpdir(), "walkers-"));
const save = (text) => writeFileSync(join(folder, "fox.rhai"), text);
let isEditPending = false;

const host = new ScriptHost(new Engine().setMaxOperations(10_000).onPrint(console.log))
  .addRuntimeInitializer((engine) =>
    engine.registerFn("changed", [], () => {
      isEditPending = false;
    }),
  )
  .addContextInitializer((id, scope) => scope.pushConstant("name", id.replace(".rhai", "")))
  .onError((error, id) => {
    console.log(`${id}: ${error.kind} error on line ${error.line}; the old version goes on`);
    isEditPending = false;
  });

save(walker(1));
const watcher = watchScripts(host, folder);
const edits = new Map([
  [2, walker(10)],
  [3, walker("(oops")],
]);

try {
  for (let frame = 1; frame <= 4; frame++) {
    host.dispatch("on_tick");
    isEditPending = edits.has(frame);
    if (isEditPending) save(edits.get(frame));
    // A real loop would not wait for an edit. This one does, so that it always prints the same.
    do await pause(16);
    while (isEditPending);
  }
} finally {
  watcher.close();
  rmSync(folder, { recursive: true });
}

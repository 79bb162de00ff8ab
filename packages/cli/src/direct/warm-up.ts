import { Engine } from "@rhaikit/engine";
import { trapsBeforeRun } from "@rhaikit/tools/traps";

const COMMON_CODE = `
  fn total(items) { let sum = 0; for item in items { if item > 0 { sum += item; } } sum }
  let data = #{ name: "x", items: [1, 2, 3].map(|n| n * 2) };
  let text = \`\${data.name}: \${total(data.items)} \${2.5 / 2.0}\`;
`;

/** A code cache has only the functions that have run, and the run that makes it may be a trivial one. */
export function warmUp(): void {
  const engine = new Engine();
  trapsBeforeRun(engine, engine.compile(COMMON_CODE));
  engine.run(COMMON_CODE);
  new Engine().setMaxArraySize(1000).setMaxStringSize(1000).run(COMMON_CODE);
}

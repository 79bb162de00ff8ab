import { join } from "node:path";
import { DataPackage } from "@rhaikit/data";
import { Engine, Scope } from "@rhaikit/engine";
import { attachHost, Host, type HostOptions } from "@rhaikit/host";
import { SciPackage } from "@rhaikit/sci";
import { SaxesParser } from "saxes";
import { folderWith, recorder, seededRandom } from "../../host/test/support.ts";
import { type Plot, PlotPackage } from "../src/index.ts";

export { folderWith, recorder };

export function engineWith(options: HostOptions = {}) {
  const warnings: string[] = [];
  const printed: string[] = [];
  const engine = new Engine()
    .registerGlobalModule(new SciPackage().asSharedModule())
    .registerGlobalModule(new DataPackage().asSharedModule())
    .registerGlobalModule(new PlotPackage().asSharedModule())
    .onPrint((text) => printed.push(text));
  attachHost(
    engine,
    new Host({ env: {}, stdout: recorder(), onWarning: (text) => warnings.push(text), ...options }),
  );
  const run = <T = string>(script: string, variables: Record<string, unknown> = {}) =>
    engine.eval<T>(script, new Scope(variables));
  return { engine, warnings, printed, run };
}

/** An engine in a new folder that holds `files`. */
export function workspace(files: Record<string, string> = {}, options: HostOptions = {}) {
  const cwd = folderWith(files);
  return { ...engineWith({ cwd, ...options }), cwd, at: (name: string) => join(cwd, name) };
}

export const { run } = engineWith();
export const plot = (script: string, variables?: Record<string, unknown>) => run<Plot>(script, variables);

// biome-ignore lint/suspicious/noExplicitAny: each test knows which kind of mark it has made
export const marksOf = (script: string, variables?: Record<string, unknown>): any[] => [
  ...plot(script, variables).chart().marks,
];

export interface Element {
  name: string;
  attributes: Record<string, string>;
  text: string;
  isMark: boolean;
}

/** Every element, by a strict XML parser. */
export function elementsOf(svg: string): Element[] {
  const all: Element[] = [];
  const open: Element[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const isMark = open.some((parent) => parent.attributes.class === "marks");
    const element = { name, attributes, text: "", isMark };
    all.push(element);
    open.push(element);
  });
  parser.on("text", (text) => {
    if (open.length > 0) open[open.length - 1].text += text;
  });
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return all;
}

export const textsOf = (drawn: Plot) =>
  elementsOf(drawn.toSvg())
    .filter(({ name }) => name === "text")
    .map(({ text }) => text);

export const shapesOf = (drawn: Plot, shape: string) =>
  elementsOf(drawn.toSvg())
    .filter(({ name, isMark }) => isMark && name === shape)
    .map(({ attributes }) => attributes);

export function randomSource(seed: number) {
  const below = seededRandom(seed);
  const uniform = () => below(2 ** 30) / 2 ** 30;
  const pick = <T>(choices: readonly T[]) => choices[below(choices.length)];
  return { below, uniform, pick };
}

export type Random = ReturnType<typeof randomSource>;

const SEED = Number(process.env.RHAIKIT_SEED ?? 20_250_131);
const FUZZ_SECONDS = Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);

export const PROPERTY_TIMEOUT = (120 + FUZZ_SECONDS) * 1000;

/** Checks a property `rounds` times, or for as long as the environment asks. */
export function forAll(rounds: number, check: (random: Random) => void) {
  const end = Date.now() + FUZZ_SECONDS * 1000;
  for (let round = 0; round < rounds || Date.now() < end; round++) {
    const seed = SEED + round * 7919;
    try {
      check(randomSource(seed));
    } catch (error) {
      (error as Error).message = `with RHAIKIT_SEED=${seed}: ${(error as Error).message}`;
      throw error;
    }
  }
}

// Most scripts draw nothing, so each library waits for its first use.

const requireHere = (): NodeJS.Require =>
  process.getBuiltinModule("node:module").createRequire(import.meta.url);

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

const library = <T>(name: string): (() => T) => once(() => requireHere()(name) as T);

export const calendar = library<typeof import("d3-time")>("d3-time");
export const eastAsianWidth = library<typeof import("get-east-asian-width")>("get-east-asian-width");
export const fontkitten = library<typeof import("fontkitten")>("fontkitten");
export const resvg = library<typeof import("@resvg/resvg-js")>("@resvg/resvg-js");

export const colord = once(() => {
  const load = requireHere();
  const { colord, extend } = load("colord") as typeof import("colord");
  extend([load("colord/plugins/names"), load("colord/plugins/hwb")]);
  return colord;
});

export const fontFile = (name: string): string => requireHere().resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

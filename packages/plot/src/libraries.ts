// Most scripts draw nothing, so each library waits for its first use.

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export const calendar = (): typeof import("d3-time") => require("d3-time");
export const eastAsianWidth = (): typeof import("get-east-asian-width") => require("get-east-asian-width");
export const pdfkit = (): typeof import("pdfkit") => require("pdfkit");
export const resvg = (): typeof import("@resvg/resvg-js") => require("@resvg/resvg-js");

export const colord = once(() => {
  const { colord, extend }: typeof import("colord") = require("colord");
  extend([require("colord/plugins/names"), require("colord/plugins/hwb")]);
  return colord;
});

export const fontFile = (name: string): string => require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

export { PlotPackage } from "./package.ts";
export { Plot } from "./plot.ts";

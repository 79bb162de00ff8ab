export { Plot } from "./plot.ts";

export { Regex } from "./regex.ts";

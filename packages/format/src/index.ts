export { FormattingEngine, type FormattingOptions } from "./formatting-engine.ts";

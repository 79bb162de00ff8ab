/** Cells that are words with a meaning: "no value", true and false. */

const MARKERS: ReadonlySet<string> = new Set(
  [
    "NA N/A #N/A NaN null None \\N - -- . .. ... : ? ***",
    "#DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR!",
  ].flatMap((line) => line.toLowerCase().split(" ")),
);
const LONGEST_MARKER = 7;

export function isMissingMarker(text: string): boolean {
  return text.length <= LONGEST_MARKER && MARKERS.has(text.toLowerCase());
}

export function readBool(text: string): boolean | undefined {
  return /^(?:true|false)$/i.test(text) ? text.length === "true".length : undefined;
}

/** The spellings that count once a script has asked for bools. */
export function readLooseBool(text: string): boolean | undefined {
  if (/^(?:true|yes|1)$/i.test(text)) return true;
  return /^(?:false|no|0)$/i.test(text) ? false : undefined;
}

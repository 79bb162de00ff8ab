export { DAY, MINUTE, MS_PER_DAY, SERIAL_EPOCH } from "./calendar.ts";
export { DateTime, type Duration } from "./date-time.ts";
export { formatDate } from "./format.ts";
export {
  atMidnight,
  datePart,
  epochMilliseconds,
  epochNanoseconds,
  fractionOf,
  isoFromNanoseconds,
  isoKindOf,
  isoSeconds,
  twoDigits,
} from "./iso-text.ts";
export {
  exactTime,
  isoText,
  nearTime,
  Spelling,
  shortestSpelling,
  spellingOf,
  withSeconds,
} from "./iso-time.ts";
export { formatReader, type ParsedTime, parseDate, timeOfText } from "./parse.ts";
export { DATE_ORDERS, type DateOrder, readDated, readLooseDate, readShortYearDate } from "./spellings.ts";
export { offsetText, Zone } from "./zone.ts";

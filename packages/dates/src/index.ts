export {
  DAY,
  dateOf,
  HOUR,
  MINUTE,
  MS_PER_DAY,
  remainder,
  SECOND,
  SERIAL_EPOCH,
  weekdayOf,
} from "./calendar.ts";
export { DateTime, type Duration } from "./date-time.ts";
export { dateWriter, formatDate } from "./format.ts";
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
export { formatReader, type ParsedTime, parseDate, readTime } from "./parse.ts";
export { PERIOD_UNITS, Period, type Shift, shifted } from "./periods.ts";
export { DATE_ORDERS, type DateOrder, readDated, readLooseDate, readShortYearDate } from "./spellings.ts";
export { offsetText, Zone } from "./zone.ts";

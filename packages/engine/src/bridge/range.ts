/** `start..end`, or `start..=end` if it is inclusive. */
export class Range {
  constructor(
    readonly start: number | bigint,
    readonly end: number | bigint,
    readonly inclusive = false,
  ) {}
}

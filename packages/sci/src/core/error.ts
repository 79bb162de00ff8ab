/** An argument that a computation cannot take, or a computation that has no answer. */
export class SciError extends RangeError {
  override name = "SciError";
}

export function refuse(reason: string): never {
  throw new SciError(reason);
}

export function requireSameLength(
  first: ArrayLike<unknown>,
  second: ArrayLike<unknown>,
  names: string,
): void {
  if (first.length !== second.length) {
    refuse(`${names} must have the same length, not ${first.length} and ${second.length}`);
  }
}

export function requireFinite(values: ArrayLike<number>, name: string): void {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index]))
      refuse(`${name} must be finite, but item ${index} is ${values[index]}`);
  }
}

export function requireCount(count: number, name: string, least = 0): void {
  if (!Number.isInteger(count) || count < least) {
    refuse(`${name} must be a whole number of at least ${least}, not ${count}`);
  }
}

// Two copies of the engine in one process have different classes, so each would take the other's values
// for a host's objects and compute nonsense. They may live side by side, but nothing may pass between them.

/** Every copy knows this key, as does the host package. */
const COPY = Symbol.for("rhaikit.copy");
const THIS_COPY = {};

/** For the classes whose instances a host can hold. */
export function markAsOurs(...prototypes: readonly object[]): void {
  for (const prototype of prototypes) Object.defineProperty(prototype, COPY, { value: THIS_COPY });
}

export function refuseOtherCopy(js: unknown): void {
  const copy = typeof js === "object" && js !== null ? Object.getPrototypeOf(js)?.[COPY] : undefined;
  if (copy === undefined || copy === THIS_COPY) return;
  throw new TypeError(
    "two copies of rhaikit are loaded, and an object of one was given to the other; " +
      "`npm ls rhaikit` shows them, and a bundle must hold all of rhaikit or none",
  );
}

/** Each operator, and whether it holds when the left side is less (-1), equal (0) or greater (1). */
export const COMPARISONS: readonly (readonly [symbol: string, holds: (order: number) => boolean])[] = [
  ["==", (order) => order === 0],
  ["!=", (order) => order !== 0],
  ["<", (order) => order < 0],
  ["<=", (order) => order <= 0],
  [">", (order) => order > 0],
  [">=", (order) => order >= 0],
];

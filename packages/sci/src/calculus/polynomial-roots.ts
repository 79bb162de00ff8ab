import { spend } from "../core/budget.ts";
import { accurateDot } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import { type ComplexList, exponentOf, type Floats, mapFloats, timesPowerOfTwo } from "../core/floats.ts";
import { eigenpairs } from "../linear/eigenpairs.ts";
import { buildMatrix, normalized } from "../linear/matrix.ts";
import { polyder } from "./polynomial.ts";

interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Horner's rule at a complex point, in twice the precision. */
function valueAt(p: Floats, z: Complex): Complex {
  let [re, im, reError, imError] = [0, 0, 0, 0];
  for (const coefficient of p) {
    const nextRe = re * z.re - im * z.im + coefficient;
    const nextIm = re * z.im + im * z.re;
    [reError, imError] = [
      reError * z.re - imError * z.im + accurateDot([re, -im, coefficient], [z.re, z.im, 1], -nextRe),
      reError * z.im + imError * z.re + accurateDot([re, im], [z.im, z.re], -nextIm),
    ];
    [re, im] = [nextRe, nextIm];
  }
  return { re: re + reError, im: im + imError };
}

function divide(a: Complex, b: Complex): Complex {
  const size = Math.hypot(b.re, b.im);
  const [cos, sin] = [b.re / size, b.im / size];
  return { re: (a.re * cos + a.im * sin) / size, im: (a.im * cos - a.re * sin) / size };
}

const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);

const NEWTON_STEPS = 6;

/** Newton's method, kept only if it settles well within `room` of its start: a cluster is better left whole. */
function polish(p: Floats, slopes: Floats, start: Complex, room: number): Complex {
  spend(100 * NEWTON_STEPS * p.length);
  let z = start;
  for (let count = 0; count < NEWTON_STEPS; count++) {
    const step = divide(valueAt(p, z), valueAt(slopes, z));
    z = { re: z.re - step.re, im: z.im - step.im };
    if (!(distance(z, start) < room / 8)) break;
    if (Math.hypot(step.re, step.im) <= Number.EPSILON * Math.hypot(z.re, z.im)) return z;
  }
  return start;
}

/** The work grows with the cube of the degree, and takes some minutes here. */
const HIGHEST_DEGREE = 2000;

/** For a polynomial with neither a leading nor a trailing zero: the eigenvalues of its companion matrix. */
function nonzeroRoots(p: Floats): Complex[] {
  const degree = p.length - 1;
  if (degree < 1) return [];
  if (degree > HIGHEST_DEGREE) refuse(`the degree can be at most ${HIGHEST_DEGREE}, not ${degree}`);
  // The variable is scaled by a power of two, so that dividing by the leading coefficient cannot overflow.
  const lead = exponentOf(p[0]);
  const shift = Math.round((exponentOf(p[degree]) - lead) / degree);
  const scaled = mapFloats(p, (coefficient, index) => timesPowerOfTwo(coefficient, -lead - shift * index));
  const companion = buildMatrix(degree, degree, (row, column) =>
    row === 0 ? -scaled[column + 1] / scaled[0] : Number(row === column + 1),
  );
  if (!companion.data.every(Number.isFinite)) refuse("the coefficients differ too much in size");
  const { unit, scale } = normalized(companion);
  const rough = eigenpairs(unit).map(({ re, im }) => ({ re: re * scale, im: im * scale }));
  const slopes = polyder(scaled);
  return rough.map((root) => {
    const room = rough.reduce(
      (least, other) => (other === root ? least : Math.min(least, distance(root, other))),
      Infinity,
    );
    const { re, im } = polish(scaled, slopes, root, room);
    return { re: timesPowerOfTwo(re, shift), im: timesPowerOfTwo(im, shift) };
  });
}

/** The roots, in ascending order of real, then imaginary part. Leading zeros are dropped. */
export function roots(p: Floats): ComplexList {
  requireFinite(p, "the coefficients");
  const isNonzero = (coefficient: number): boolean => coefficient !== 0;
  const first = p.findIndex(isNonzero);
  const end = first < 0 ? p.length : p.findLastIndex(isNonzero) + 1;
  const atZero = Array.from({ length: p.length - end }, () => ({ re: 0, im: 0 }));
  const all = [...(first < 0 ? [] : nonzeroRoots(p.slice(first, end))), ...atZero];
  all.sort((a, b) => a.re - b.re || a.im - b.im);
  return { re: Float64Array.from(all, ({ re }) => re + 0), im: Float64Array.from(all, ({ im }) => im + 0) };
}

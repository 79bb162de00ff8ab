export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
export const argument = ({ re, im }: Complex): number => Math.atan2(im, re);
export const conj = ({ re, im }: Complex): Complex => new Complex(re, -im);
export const opposite = ({ re, im }: Complex): Complex => new Complex(0 - re, 0 - im);

export const plus = (a: Complex, b: Complex): Complex => new Complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => new Complex(a.re - b.re, a.im - b.im);

export const times = (a: Complex, b: Complex): Complex =>
  new Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

/** Smith's (1962) method, which squares nothing, and so does not overflow on the way. */
export function over(a: Complex, b: Complex): Complex {
  if (b.im === 0) return new Complex(a.re / b.re, a.im / b.re);
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const divisor = b.re + b.im * ratio;
    return new Complex((a.re + a.im * ratio) / divisor, (a.im - a.re * ratio) / divisor);
  }
  const ratio = b.re / b.im;
  const divisor = b.re * ratio + b.im;
  return new Complex((a.re * ratio + a.im) / divisor, (a.im * ratio - a.re) / divisor);
}

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return new Complex(size * Math.cos(im), im === 0 ? im : size * Math.sin(im));
}

export function ln(z: Complex): Complex {
  const size = modulus(z);
  const [small, large] = [Math.abs(z.re), Math.abs(z.im)].sort((a, b) => a - b);
  // Near the unit circle, the modulus has already rounded away what the logarithm needs.
  const re =
    size > 0.7 && size < 1.4 ? Math.log1p((large - 1) * (large + 1) + small * small) / 2 : Math.log(size);
  return new Complex(re, argument(z));
}

/** The root whose real part is not negative. The larger part is found first, since it has no cancellation. */
export function sqrt({ re, im }: Complex): Complex {
  if (re === 0 && im === 0) return new Complex(0, im);
  const larger = Math.sqrt(Math.abs(re) / 2 + Math.hypot(re / 2, im / 2));
  if (re >= 0) return new Complex(larger, im / (2 * larger));
  return new Complex(Math.abs(im) / (2 * larger), im < 0 || Object.is(im, -0) ? -larger : larger);
}

/** Whole powers up to this are multiplied out, which keeps i² exactly -1. */
const HIGHEST_MULTIPLIED = 100;

export function raised(base: Complex, exponent: Complex): Complex {
  const { re, im } = exponent;
  if (im === 0 && Number.isInteger(re) && Math.abs(re) <= HIGHEST_MULTIPLIED) {
    let result = new Complex(1, 0);
    for (let rest = Math.abs(re), square = base; rest > 0; rest >>= 1, square = times(square, square)) {
      if (rest & 1) result = times(result, square);
    }
    return re < 0 ? over(new Complex(1, 0), result) : result;
  }
  return modulus(base) === 0 && re > 0 ? new Complex(0, 0) : exp(times(exponent, ln(base)));
}

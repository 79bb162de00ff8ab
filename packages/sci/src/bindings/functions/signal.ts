import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { conv } from "../../signal/convolution.ts";
import { fft, fftfreq, ifft, type Signal } from "../../signal/fourier.ts";
import type { Argument, Declaration } from "../declare.ts";
import { combine, mapNumbers } from "../elementwise.ts";
import { listOf } from "../grids.ts";
import { list, record } from "../results.ts";
import { choiceOf, countOf, numberOf } from "../scalars.ts";

const isComplex = ({ value }: Argument): boolean => values.kindOf(value) === "map";

function partsOf({ name, value }: Argument): [re: Argument, im: Argument] {
  const members = new Map(values.entriesOf(value));
  const part = (key: string): Argument => {
    if (!members.has(key)) refuse(`a complex list has the keys re and im, but ${name} lacks ${key}`);
    return { name: `${name}.${key}`, value: values.member(value, key) };
  };
  return [part("re"), part("im")];
}

function signalOf(x: Argument): Signal {
  if (!isComplex(x)) return listOf(x);
  const [re, im] = partsOf(x).map(listOf);
  return { re, im };
}

const transforms = (name: string, doc: string, examples: [string, string], f: typeof fft): Declaration[] =>
  ["array", "map"].map((type, index) => ({
    signature: `${name}(x: ${type}, n?) -> map`,
    doc: `${doc} of a ${type === "map" ? "complex list #{re, im}" : "real list"} of any length, as re and im. n pads with zeros or cuts.`,
    example: examples[index],
    run: ([x, n]): Value => record(f(signalOf(x), n && countOf(n))),
  }));

export const SIGNAL: Declaration[] = [
  ...transforms(
    "fft",
    "Gives the discrete Fourier transform",
    [
      "fft([1, 0, -1, 0]).re // => [0.0, 2.0, 0.0, 2.0]",
      "fft(#{re: [0, 0], im: [1, 1]}).im // => [2.0, 0.0]",
    ],
    fft,
  ),
  ...transforms(
    "ifft",
    "Gives the inverse Fourier transform",
    ["ifft([4, 0]).re // => [2.0, 2.0]", "ifft(fft([3, 1, 4, 1])).re // => [3.0, 1.0, 4.0, 1.0]"],
    ifft,
  ),
  {
    signature: "abs(z: map)",
    doc: "Gives the modulus of each value of a complex list #{re, im}.",
    example: "abs(#{re: [3, 0], im: [4, -2]}) // => [5.0, 2.0]",
    run: ([z]) => combine(partsOf(z), Math.hypot),
  },
  {
    signature: "angle(z)",
    doc: "Gives the angle, in radians, of each value of a complex list #{re, im}, or of real numbers.",
    example: "angle(#{re: [1, 0], im: [0, 1]}).rad2deg() // => [0.0, 90.0]",
    run: ([z]) =>
      isComplex(z)
        ? combine(partsOf(z), (re, im) => Math.atan2(im, re))
        : mapNumbers(z, (re) => Math.atan2(0, re)),
  },
  {
    signature: "fftfreq(n, dt?) -> array",
    doc: "Gives the frequency of each value in the fft of n samples taken dt (1) apart: zero, positive, then negative.",
    example: "fftfreq(4, 0.5) // => [0.0, 0.5, -1.0, -0.5]",
    run: ([n, dt]) => list(fftfreq(countOf(n), dt && numberOf(dt))),
  },
  {
    signature: "conv(a: array, b: array, shape?) -> array",
    doc: 'Convolves two lists: "full" (the default), the "same" length as a, or only where b lies within a ("valid").',
    example: "conv([1, 2], [1, 3]) // => [1.0, 5.0, 6.0]",
    run: ([a, b, shape]) =>
      list(conv(listOf(a), listOf(b), shape && choiceOf(shape, ["full", "same", "valid"]))),
  },
];

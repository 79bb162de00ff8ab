import type { Define } from "@rhaikit/engine";
import { param, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { conv } from "../../signal/convolution.ts";
import type { Signal } from "../../signal/fourier.ts";
import { fft, fftfreq, ifft } from "../../signal/fourier.ts";
import { imaginaryPart, realPart } from "../../tensor/arithmetic.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { isTensorCall } from "../call.ts";
import { combine, mapNumbers } from "../elementwise.ts";
import { listOf } from "../grids.ts";
import { asGiven, gives, loose, ofArray, shownAs, takes } from "../kinds.ts";
import { list, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { tensorIn } from "../scalars.ts";

const isComplex = ({ value }: Argument): boolean => values.kindOf(value) === "map";

function partsOf({ name, value }: Argument): [re: Argument, im: Argument] {
  const members = new Map(values.entriesOf(value));
  const part = (key: string): Argument => {
    if (!members.has(key)) refuse(`a complex list has the keys re and im, but ${name} lacks ${key}`);
    return { name: `${name}.${key}`, value: values.member(value, key) };
  };
  return [part("re"), part("im")];
}

const complexList = param.kind("mapValue", { read: (value, name) => partsOf({ name, value }) });

function signalOf(x: Argument): Signal {
  const z = tensorIn(x.value);
  if (z?.type !== "complex") return listOf(x);
  const [re, im] = [realPart(z), imaginaryPart(z)].map((part) => listOf({ ...x, value: values.from(part) }));
  return { re, im };
}

const signal = [
  ofArray(signalOf),
  param.kind(complexList, { read: ([re, im]) => ({ re: listOf(re), im: listOf(im) }) }),
] as const;

export function defineSignal(define: Define): void {
  const transform = (name: string, what: string, example: string, f: typeof fft): void =>
    define(name, {
      params: { x: signal, n: param.optional(takes.count) },
      returns: shownAs(["map", Tensor]),
      doc: `Gives the ${what} Fourier transform of a real list or a complex one #{re, im} of any length, as re and im, or as a complex tensor. n pads with zeros or cuts.`,
      example,
      run({ x, n }) {
        const { re, im } = f(x, n);
        return isTensorCall() ? values.from(Tensor.of([re.length], re, im)) : record({ re, im });
      },
    });

  transform("fft", "discrete", "fft([1, 0, -1, 0]).re // => [0.0, 2.0, 0.0, 2.0]", fft);
  transform("ifft", "inverse", "ifft(fft([3, 1, 4, 1])).re // => [3.0, 1.0, 4.0, 1.0]", ifft);
  define("abs", {
    params: { z: complexList },
    returns: gives.numeric,
    doc: "Gives the modulus of each value of a complex list #{re, im}.",
    example: "abs(#{re: [3, 0], im: [4, -2]}) // => [5.0, 2.0]",
    run: ({ z }) => combine(z, Math.hypot),
  });
  define("angle", {
    params: { z: loose([takes.numeric, "map"], asGiven) },
    returns: gives.numeric,
    doc: "Gives the angle, in radians, of each value of a complex list #{re, im}, or of real numbers.",
    example: "angle(#{re: [1, 0], im: [0, 1]}).rad2deg() // => [0.0, 90.0]",
    run: ({ z }) =>
      isComplex(z)
        ? combine(partsOf(z), (re, im) => Math.atan2(im, re))
        : mapNumbers(z, (re) => Math.atan2(0, re)),
  });
  define("fftfreq", {
    params: { n: takes.count, dt: param.optional(takes.number, 1) },
    returns: gives.array,
    doc: "Gives the frequency of each value in the fft of n samples taken dt (1) apart: zero, positive, then negative.",
    example: "fftfreq(4, 0.5) // => [0.0, 0.5, -1.0, -0.5]",
    run: ({ n, dt }) => list(fftfreq(n, dt)),
  });
  define("conv", {
    params: { a: takes.list, b: takes.list, shape: param.optional(takes.word("full", "same", "valid")) },
    returns: gives.array,
    doc: 'Convolves two lists: "full" (the default), the "same" length as a, or only where b lies within a ("valid").',
    example: "conv([1, 2], [1, 3]) // => [1.0, 5.0, 6.0]",
    run: ({ a, b, shape }) => list(conv(a, b, shape)),
  });
}

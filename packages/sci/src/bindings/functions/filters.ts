/** Filters, spectra and peaks. */

import { type Define, param, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import type { Floats } from "../../core/floats.ts";
import type { Matrix } from "../../linear/matrix.ts";
import { buildMatrix, rowsOf, sizeText } from "../../linear/matrix.ts";
import { butter, butterSections } from "../../signal/butterworth.ts";
import type { Filter } from "../../signal/filters.ts";
import { filtfilt, lfilter } from "../../signal/filters.ts";
import { findpeaks } from "../../signal/peaks.ts";
import { detrend, hamming, hann, pwelch, xcorr } from "../../signal/spectrum.ts";
import { described, gives, shownAs, takes } from "../kinds.ts";
import { list, matrix, packed, record } from "../results.ts";

const SECTION_WIDTH = 6;

/** A row for each section: three of b, then three of a. */
function filtersOf(sections: Matrix): Filter[] {
  if (sections.columns !== SECTION_WIDTH)
    refuse(`sections must have 6 columns, but is ${sizeText(sections)}`);
  return rowsOf(sections).map((row) => {
    const taps = row[2] === 0 && row[5] === 0 ? 2 : 3;
    return { b: row.subarray(0, taps), a: row.subarray(3, 3 + taps) };
  });
}

const sectionsOf = (filters: readonly Filter[]): Matrix =>
  buildMatrix(filters.length, SECTION_WIDTH, (row, at) => filters[row][at < 3 ? "b" : "a"][at % 3] ?? 0);

/** With SciPy's names as well as MATLAB's. */
const BANDS = {
  low: "low",
  high: "high",
  bandpass: "bandpass",
  stop: "stop",
  lowpass: "low",
  highpass: "high",
  band: "bandpass",
  bandstop: "stop",
} as const;

export function defineFilters(define: Define): void {
  const coefficients = [takes.list, param.kind("number", { read: (only): Floats => [only] })] as const;
  define("butter", {
    params: {
      order: takes.size,
      cutoff: coefficients,
      type: param.optional(param.oneOf(...(Object.keys(BANDS) as (keyof typeof BANDS)[]))),
      options: param.options({
        sections: described(
          param.optional("bool", false),
          "Gives a matrix of second-order sections, which stays accurate at any order.",
        ),
      }),
    },
    returns: shownAs(["map", "array"]),
    doc: "Designs a Butterworth filter, and gives b and a. A cut-off is a fraction of half the sampling rate. One makes a low pass by default, and two a band pass.",
    example: "butter(1, 0.5).b.times(10).round() // => [5.0, 5.0]",
    run({ order, cutoff, type, options }) {
      const band = type && BANDS[type];
      return band && options.sections
        ? matrix(sectionsOf(butterSections(order, cutoff, band)))
        : record(butter(order, cutoff, band));
    },
  });

  function filtering(name: string, doc: string, example: string, apply: typeof lfilter): void {
    define(name, {
      params: { b: coefficients, a: coefficients, x: takes.list },
      returns: gives.array,
      doc,
      example,
      run: ({ b, a, x }) => list(apply([{ b, a }], x)),
    });
    define(name, {
      params: { sections: takes.matrix, x: takes.list },
      returns: gives.array,
      doc: `${doc} It takes the sections that butter gives.`,
      example: `butter(12, 0.5, "low", #{sections: true}).${name}(ones([200]))[-1].round() // => 1.0`,
      run: ({ sections, x }) => list(apply(filtersOf(sections), x)),
    });
  }
  filtering(
    "lfilter",
    "Filters a signal, starting from rest.",
    "lfilter(1, [1, -0.5], [4, 0, 0]) // => [4.0, 2.0, 1.0]",
    lfilter,
  );
  filtering(
    "filtfilt",
    "Filters a signal forwards and backwards, so that nothing is delayed.",
    "filtfilt([0.5, 0.5], 1, [0, 0, 0, 4, 0, 0, 0]).extract(2..5) // => [1.0, 2.0, 1.0]",
    filtfilt,
  );

  const taper = (name: string, title: string, ends: string, f: typeof hann): void =>
    define(name, {
      params: { n: takes.size },
      returns: "arrayValue",
      doc: `Gives the symmetric ${title} window of n points.`,
      example: `${name}(3).times(100).round() // => [${ends}, 100.0, ${ends}]`,
      run: ({ n }) => list(f(n)),
    });
  taper("hann", "Hann", "0.0", hann);
  taper("hamming", "Hamming", "8.0", hamming);

  define("detrend", {
    params: { x: takes.list, type: param.optional(param.oneOf("linear", "constant"), "linear") },
    returns: gives.array,
    doc: "Takes away the straight line that fits best, or only the mean.",
    example: "detrend([1, 5, 3]) // => [-1.0, 2.0, -1.0]",
    run: ({ x, type }) => list(detrend(x, type)),
  });
  define("xcorr", {
    params: { x: takes.list, y: param.optional(takes.list) },
    returns: gives.array,
    doc: "Gives the sum of x[n + lag]·y[n] for each lag from 1 - y.len() to x.len() - 1. Without y, it is that of x with itself.",
    example: "xcorr([0, 0, 1], [1, 0, 0]) // => [0.0, 0.0, 0.0, 0.0, 1.0]",
    run: ({ x, y }) => list(xcorr(x, y)),
  });
  define("pwelch", {
    params: {
      x: takes.list,
      options: param.options({
        fs: described(param.optional("number", 1), "The sampling rate."),
        segment: described(
          param.optional(param.integer(2), 256),
          "The samples in each segment, or all if there are fewer.",
        ),
        overlap: described(
          param.integer(0),
          "The samples that neighbouring segments share. Half by default.",
        ),
      }),
    },
    returns: gives.map,
    doc: "Estimates the one-sided power density pxx at the frequencies f, by Welch's method with a Hann window.",
    example: "pwelch([0, 1, 0, -1], #{fs: 8}).f // => [0.0, 2.0, 4.0]",
    run: ({ x, options }) => record(pwelch(x, options)),
  });
  define("findpeaks", {
    params: {
      x: takes.list,
      options: param.options({
        height: described("number", "The least value."),
        distance: described("number", "The least number of samples between peaks. The lower ones give way."),
        prominence: described(
          "number",
          "The least descent that is needed to reach a higher value or an end.",
        ),
      }),
    },
    returns: gives.array,
    doc: "Gives the indices of the local maxima. A flat top counts once, at its middle.",
    example: "findpeaks([0, 5, 4, 4.5, 0, 3, 0], #{prominence: 1}) // => [1, 5]",
    run: ({ x, options }) => packed(values.intArray(findpeaks(x, options))),
  });
}

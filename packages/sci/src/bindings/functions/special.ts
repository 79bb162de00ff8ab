import type { Define } from "@rhaikit/engine";
import { param, values } from "@rhaikit/engine";
import {
  beta,
  erf,
  erfc,
  erfcinv,
  erfinv,
  factorial,
  gamma,
  gammaln,
  nchoosek,
  psi,
} from "../../special/functions.ts";
import { betainc, gammainc } from "../../special/incomplete.ts";
import { unitConverter } from "../../units.ts";
import { mapArguments, mapItems, mapNumbers } from "../elementwise.ts";
import { gives, takes } from "../kinds.ts";
import { int } from "../numbers.ts";
import { scalarFunctions } from "./arithmetic.ts";

export function defineSpecialFunctions(define: Define): void {
  const scalarFunction = scalarFunctions(define);
  scalarFunction("gamma", "Gives the gamma function.", "gamma(5) // => 24.0", gamma);
  scalarFunction(
    "gammaln",
    "Gives the logarithm of the magnitude of gamma.",
    "gammaln(1000).round() // => 5905.0",
    gammaln,
  );
  scalarFunction(
    "psi",
    "Gives the digamma function, the slope of gammaln.",
    "psi(1).times(1000).round() // => -577.0",
    psi,
  );
  scalarFunction("erf", "Gives the error function.", "erf([0, inf]) // => [0.0, 1.0]", erf);
  scalarFunction(
    "erfc",
    "Gives 1 - erf(x), accurately for large x.",
    "erfc([0, inf]) // => [1.0, 0.0]",
    erfc,
  );
  scalarFunction("erfinv", "Gives the inverse of erf.", "erfinv([0, 1]) // => [0.0, inf]", erfinv);
  scalarFunction("erfcinv", "Gives the inverse of erfc.", "erfcinv(erfc(12)).round() // => 12.0", erfcinv);
  scalarFunction("factorial", "Gives x! as a FLOAT.", "factorial(5) // => 120.0", factorial);
  define("beta", {
    params: { a: takes.numeric, b: takes.numeric },
    returns: gives.numeric,
    doc: "Gives the beta function. Maps over arrays.",
    example: "beta(1, 4) // => 0.25",
    run: ({ a, b }) => mapArguments([a, b], beta),
  });
  define("gammainc", {
    params: { x: takes.numeric, a: takes.numeric, tail: param.optional(takes.word("lower", "upper")) },
    returns: gives.numeric,
    doc: 'Gives the regularized incomplete gamma function: its "lower" tail (the default) or its "upper" one. Maps over arrays.',
    example: "gammainc(2, 3).times(1000).round() // => 323.0",
    run: ({ x, a, tail }) => mapArguments([x, a], (at, shape) => gammainc(at, shape, tail)),
  });
  define("betainc", {
    params: { x: takes.numeric, a: takes.numeric, b: takes.numeric },
    returns: gives.numeric,
    doc: "Gives the regularized incomplete beta function. Maps over arrays.",
    example: "betainc(0.5, 3, 3) // => 0.5",
    run: ({ x, a, b }) => mapArguments([x, a, b], betainc),
  });
  define("nchoosek", {
    params: { n: takes.numeric, k: "bigint" },
    returns: gives.numeric,
    doc: "Counts the ways to choose k things from n, as an exact INT. Maps over arrays.",
    example: "nchoosek(52, 5) // => 2598960",
    run: ({ n, k }) => mapItems(n, (number, item) => int(nchoosek(values.intOf(item) ?? number, k))),
  });
  define("convert_unit", {
    params: { x: takes.numeric, from: takes.text, to: takes.text },
    returns: gives.numeric,
    doc: 'Converts between unit expressions of mathjs, such as "km/h" and "degC". Maps over arrays.',
    example: 'convert_unit(100, "degC", "degF") // => 212.0',
    run: ({ x, from, to }) => mapNumbers(x, unitConverter(from, to)),
  });
}

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { chiSquared, fisherF, normal, studentT } from "../../special/continuous.ts";
import { binomial, poisson } from "../../special/discrete.ts";
import type { Distribution } from "../../special/distribution.ts";
import { mapArguments, mapNumbers } from "../elementwise.ts";
import { asGiven, gives, loose, takes } from "../kinds.ts";
import type { Argument } from "../scalars.ts";
import { given, splitFlag } from "../scalars.ts";

interface Family {
  readonly prefix: string;
  readonly title: string;
  readonly parameters: readonly string[];
  readonly hasDefaults?: boolean;
  readonly make: (...parameters: number[]) => Distribution;
  /** The arguments and the rest of the example of the pdf, the cdf and the inverse. */
  readonly examples: readonly [string, string, string];
}

const FAMILIES: Family[] = [
  {
    prefix: "norm",
    title: "the normal distribution (standard by default)",
    parameters: ["mu", "sigma"],
    hasDefaults: true,
    make: normal,
    examples: [
      "(0) // => 0.3989422804014327",
      "(100, 100, 15) // => 0.5",
      "(0.975).times(100).round() // => 196.0",
    ],
  },
  {
    prefix: "t",
    title: "Student's t distribution",
    parameters: ["df"],
    make: studentT,
    examples: [
      "(0, 4).times(1000).round() // => 375.0",
      "(1, 1) // => 0.75",
      "(0.975, 10).times(100).round() // => 223.0",
    ],
  },
  {
    prefix: "chi2",
    title: "the chi-square distribution",
    parameters: ["df"],
    make: chiSquared,
    examples: [
      "(0, 2) // => 0.5",
      '(3.84, 1, "upper").times(100).round() // => 5.0',
      "(0.95, 1).times(100).round() // => 384.0",
    ],
  },
  {
    prefix: "f",
    title: "the F distribution",
    parameters: ["df1", "df2"],
    make: fisherF,
    examples: ["(0, 2, 8) // => 1.0", "(1, 6, 6) // => 0.5", "(0.95, 2, 10).times(10).round() // => 41.0"],
  },
  {
    prefix: "bino",
    title: "the binomial distribution",
    parameters: ["n", "p"],
    make: binomial,
    examples: ["(2, 4, 0.5) // => 0.375", "(1, 4, 0.5) // => 0.3125", "(0.5, 100, 0.3) // => 30.0"],
  },
  {
    prefix: "poiss",
    title: "the Poisson distribution",
    parameters: ["lambda"],
    make: poisson,
    examples: [
      "(2, 3).times(1000).round() // => 224.0",
      "(2, 3).times(1000).round() // => 423.0",
      "(0.95, 3) // => 6.0",
    ],
  },
];

function apply(family: Family, method: keyof Distribution, args: readonly Argument[]): Value {
  const { make, parameters, hasDefaults } = family;
  const [x, ...rest] = args;
  if (rest.length > parameters.length) refuse('the last argument must be "upper"');
  if (rest.length < parameters.length && !hasDefaults)
    refuse(`${parameters[rest.length]} must come before "upper"`);
  const fixed = rest.map(({ value }) => values.numberOf(value));
  if (fixed.every((parameter) => parameter !== undefined)) return mapNumbers(x, make(...fixed)[method]);
  return mapArguments(args, (at, ...others) => make(...others)[method](at));
}

export function defineDistributions(define: Define): void {
  for (const family of FAMILIES) {
    const { prefix, title, examples } = family;
    const kind = family.hasDefaults ? param.optional(takes.numeric) : takes.numeric;
    const parameters = Object.fromEntries(family.parameters.map((name) => [name, kind]));
    define(`${prefix}pdf`, {
      params: { x: takes.numeric, ...parameters },
      returns: gives.numeric,
      doc: `Gives the density or probability at x of ${title}.`,
      example: `${prefix}pdf${examples[0]}`,
      run: (args) => apply(family, "pdf", given(Object.values(args))),
    });
    define(`${prefix}cdf`, {
      params: {
        x: takes.numeric,
        ...parameters,
        upper: param.optional(loose(param.oneOf("upper"), asGiven)),
      },
      returns: gives.numeric,
      doc: `Gives the probability of at most x in ${title}, or with a last "upper" that of more.`,
      example: `${prefix}cdf${examples[1]}`,
      run({ x, ...others }) {
        const { rest, isSet } = splitFlag(Object.values(others), "upper");
        return apply(family, isSet ? "upper" : "cdf", [x, ...rest]);
      },
    });
    define(`${prefix}inv`, {
      params: { level: takes.numeric, ...parameters },
      returns: gives.numeric,
      doc: `Gives the least x at which the cdf of ${title} reaches a level.`,
      example: `${prefix}inv${examples[2]}`,
      run: (args) => apply(family, "inv", given(Object.values(args))),
    });
  }
}

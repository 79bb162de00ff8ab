/** Hypothesis tests and intervals. */

import { type Define, param, type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { mapFloats } from "../../core/floats.ts";
import { normal } from "../../special/continuous.ts";
import { searchBootstrap } from "../../statistics/bootstrap.ts";
import { padjust, tukeyhsd } from "../../statistics/comparisons.ts";
import { fishertest } from "../../statistics/contingency.ts";
import { corrtest } from "../../statistics/correlation-tests.ts";
import { anova1, chi2gof, chi2test, chi2testWithYates, ttest, ttest2 } from "../../statistics/hypothesis.ts";
import { kstest2, kstestOfLevels } from "../../statistics/kolmogorov.ts";
import { kruskalwallis, ranksum, signrank } from "../../statistics/rank-tests.ts";
import { swtest } from "../../statistics/shapiro.ts";
import { follow, numberFrom } from "../callbacks.ts";
import { tensorOf, unpacked } from "../conversion.ts";
import { complete, pairsOf, vectorOf } from "../grids.ts";
import { described, gives, ofArray, takes } from "../kinds.ts";
import { reserveLike } from "../nesting.ts";
import { present } from "../numbers.ts";
import { list, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { isArray, isArrayLike, isMissing, numberOf } from "../scalars.ts";
import { generatorOf, itemsAt, lengthOf } from "./random.ts";

/** The values of a list that are present. */
const sampleOf = (x: Argument): Floats => present(vectorOf(x)).floats;
const sample = ofArray(sampleOf);

interface Groups {
  /** Positions in an array, or keys in a map. */
  readonly labels: Value[];
  readonly samples: Floats[];
}

function groupsOf({ name, value }: Argument): Groups {
  if (values.kindOf(value) === "map") {
    const entries = values.entriesOf(value);
    return {
      labels: entries.map(([key]) => values.string(key)),
      samples: entries.map(([key, value]) => sampleOf({ name: `${name}.${key}`, value })),
    };
  }
  reserveLike(value);
  const items = values.itemsOf(unpacked(value));
  return {
    labels: items.map((_, at) => values.int(at)),
    samples: items.map((value, at) => sampleOf({ name: `${name}[${at}]`, value })),
  };
}

const groups = [
  ofArray(groupsOf),
  param.kind("mapValue", { read: (value, name) => groupsOf({ name, value }) }),
] as const;
const tail = described(
  param.oneOf("both", "left", "right"),
  "The side on which the alternative lies. Both by default.",
);
const alpha = described(param.optional("number", 0.05), "Intervals have confidence 1 - alpha.");

function defineParametric(define: Define): void {
  define("ttest", {
    params: {
      x: takes.vector,
      muOrY: param.optional(takes.numeric),
      options: takes.options({ alpha, tail }),
    },
    returns: gives.map,
    doc: "Tests the mean against mu (0), or against a paired list, and gives t, df, p and ci.",
    example: "ttest([4, 6], 2).t // => 3.0",
    run: ({ x, muOrY: other, options }) =>
      other && isArrayLike(other.value)
        ? record(ttest(...pairsOf(x, vectorOf(other)), options))
        : record(ttest(present(x).floats, other && numberOf(other), options)),
  });
  define("ttest2", {
    params: {
      x: sample,
      y: sample,
      options: takes.options({ alpha, tail, vartype: param.oneOf("equal", "unequal") }),
    },
    returns: gives.map,
    doc: 'Tests the means of independent samples, and gives t, df, p and ci. With vartype "unequal" it is the test of Welch.',
    example: "ttest2([4, 5, 6], [1, 2, 3]).p < 0.05 // => true",
    run: ({ x, y, options }) => record(ttest2(x, y, options)),
  });
  define("anova1", {
    params: { groups },
    returns: gives.map,
    doc: "Tests whether the lists in an array or a map have the same mean, and gives f, p, and df and ss as [between, within].",
    example: "anova1([[1, 3], [5, 7]]).f // => 8.0",
    run: ({ groups }) => record(anova1(groups.samples)),
  });
  define("chi2test", {
    params: {
      table: takes.matrix,
      options: param.options({
        yates: described(param.optional("bool", false), "Corrects a 2×2 table for continuity."),
      }),
    },
    returns: gives.map,
    doc: "Tests a table of counts for independence, and gives chi2, df, p and expected.",
    example: "chi2test([[15, 5], [5, 15]]).chi2 // => 10.0",
    run: ({ table, options }) => record(options.yates ? chi2testWithYates(table) : chi2test(table)),
  });
  define("chi2gof", {
    params: { observed: takes.vector, expected: param.optional(takes.vector) },
    returns: gives.map,
    doc: "Tests counts against expected proportions, which are equal by default, and gives chi2, df and p.",
    example: "chi2gof([15, 5]).chi2 // => 5.0",
    run: ({ observed, expected }) =>
      record(expected ? chi2gof(...pairsOf(observed, expected)) : chi2gof(complete(observed).floats)),
  });
  define("tukeyhsd", {
    params: { groups, options: param.options({ alpha }) },
    returns: "arrayValue",
    doc: "Compares the means of each pair in an array or a map of lists, and gives a map for each: a, b, difference (a less b), lower, upper and p.",
    example: "tukeyhsd(#{drug: [5, 7], placebo: [1, 3]})[0].difference // => 4.0",
    run({ groups: { labels, samples }, options }) {
      const rows = tukeyhsd(samples, options).map(({ first, second, difference, ci: [lower, upper], p }) =>
        values.map([
          ["a", labels[first]],
          ["b", labels[second]],
          ...values.entriesOf(record({ difference, lower, upper, p })),
        ]),
      );
      return values.array(rows);
    },
  });
  define("corrtest", {
    params: {
      x: takes.vector,
      y: takes.vector,
      options: param.options({
        type: param.optional(param.oneOf("pearson", "spearman", "kendall"), "pearson"),
        tail,
        alpha,
      }),
    },
    returns: gives.map,
    doc: "Tests whether two lists are correlated, and gives r and p, and for Pearson's coefficient ci.",
    example: 'corrtest([1, 2, 3], [1, 4, 9], #{type: "kendall"}).r // => 1.0',
    run: ({ x, y, options }) => record(corrtest(...pairsOf(x, y), options)),
  });
}

function defineNonparametric(define: Define): void {
  define("ranksum", {
    params: { x: sample, y: sample, options: param.options({ tail }) },
    returns: gives.map,
    doc: "Does the Mann-Whitney test of independent samples, and gives p, and u: the pairs in which x is the larger.",
    example: "ranksum([4, 5, 6], [1, 2, 3]).u // => 9.0",
    run: ({ x, y, options }) => record(ranksum(x, y, options)),
  });
  define("signrank", {
    params: {
      x: takes.vector,
      medianOrY: param.optional(["number", takes.vector], 0),
      options: param.options({ tail }),
    },
    returns: gives.map,
    doc: "Does Wilcoxon's signed-rank test against a median or a paired list, and gives w and p. Differences of zero are left out.",
    example: "signrank([1, 2, 3, 4, 5]).p // => 0.0625",
    run({ x, medianOrY: other, options }) {
      const [first, second] = typeof other === "number" ? [present(x).floats, undefined] : pairsOf(x, other);
      const differences = mapFloats(first, (value, at) => value - (second ? second[at] : Number(other)));
      return record(signrank(differences, options));
    },
  });
  define("kruskalwallis", {
    params: { groups },
    returns: gives.map,
    doc: "Tests by their ranks whether the lists in an array or a map have the same distribution, and gives h, df and p.",
    example: "kruskalwallis([[1, 2], [3, 4]]).h // => 2.4",
    run: ({ groups }) => record(kruskalwallis(groups.samples)),
  });
  define("kstest", {
    params: { x: sample, cdf: param.optional("Fn") },
    returns: gives.map,
    volatile: true,
    borrows: false,
    doc: "Does the Kolmogorov-Smirnov test against a continuous cdf, by default the standard normal one, and gives d and p.",
    example: "kstest([0.25, 0.5], |v| v).d // => 0.5",
    *steps({ x, cdf }) {
      const levels = mapFloats(x, normal().cdf);
      for (let at = 0; cdf && at < x.length; at++) {
        levels[at] = numberOf({
          name: "the result of cdf",
          value: yield* cdf.valueSteps(values.float(x[at])),
        });
      }
      return record(kstestOfLevels(levels));
    },
  });
  define("kstest2", {
    params: { x: sample, y: sample },
    returns: gives.map,
    doc: "Does the Kolmogorov-Smirnov test of whether two samples have the same distribution, and gives d and p.",
    example: "kstest2([1, 2], [3, 4]).d // => 1.0",
    run: ({ x, y }) => record(kstest2(x, y)),
  });
  define("swtest", {
    params: { x: sample },
    returns: gives.map,
    doc: "Does the Shapiro-Wilk test of whether 3 to 5000 values are normal, and gives w and p.",
    example: "swtest([1, 1, 2, 2, 90]).p < 0.01 // => true",
    run: ({ x }) => record(swtest(x)),
  });
  define("fishertest", {
    params: { table: takes.matrix, options: param.options({ tail }) },
    returns: gives.map,
    doc: "Does Fisher's exact test of a 2×2 table of counts, and gives odds_ratio and p.",
    example: "fishertest([[8, 2], [1, 5]]).odds_ratio // => 20.0",
    run: ({ table, options }) => record(fishertest(table, options)),
  });
}

export function defineHypotheses(define: Define): void {
  defineParametric(define);
  defineNonparametric(define);
  const method = param.oneOf("bh", "by", "holm", "bonferroni");
  define("padjust", {
    params: {
      p: takes.list,
      method: param.optional(
        [method, param.kind(param.record({ method }), { read: (given) => given.method })],
        "bh",
      ),
    },
    returns: gives.array,
    doc: "Adjusts p-values for their number: by Benjamini and Hochberg's method, Benjamini and Yekutieli's, Holm's or Bonferroni's.",
    example: 'padjust([0.01, 0.04], "holm") // => [0.02, 0.04]',
    run: ({ p, method }) => list(padjust(p, method)),
  });
  define("bootci", {
    params: {
      x: takes.array,
      f: "Fn",
      options: param.options({
        resamples: param.optional(param.integer(2), 9999),
        alpha,
        method: param.optional(param.oneOf("bca", "percentile"), "bca"),
      }),
    },
    returns: gives.array,
    volatile: true,
    borrows: false,
    doc: "Gives a bootstrap interval for the statistic f of the items or rows of x. It follows rng.",
    example: "rng(1); bootci([3, 4, 5, 6, 7], |v| mean(v)).round() // => [4.0, 6.0]",
    *steps({ x, f, options }, ctx) {
      const kept = isArray(x.value)
        ? values.array(values.itemsOf(x.value).filter((item) => !isMissing(item)))
        : values.from(tensorOf(x).copy());
      const search = searchBootstrap(lengthOf(kept), generatorOf(ctx), options);
      return list(yield* follow(search, (indices) => f.valueSteps(itemsAt(kept, indices)), numberFrom));
    },
  });
}

/** Formulas and masks. */

import { type Define, param, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import {
  ARITHMETIC,
  COMPARISONS,
  CONNECTIVES,
  operate,
  requireMask,
  scalar,
  where,
} from "../../tensor/arithmetic.ts";
import { Complex } from "../../tensor/complex.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { axisOf, reduceAxis } from "../axes.ts";
import { isTensorCall } from "../call.ts";
import { arrayOf, tensorOf, valueOfTensor } from "../conversion.ts";
import { gridOf } from "../grid-reader.ts";
import { asGiven, gives, ofTensor, shownAs, takes } from "../kinds.ts";

const GROUPS = [
  {
    operators: ARITHMETIC,
    doc: "Works item by item, broadcasting as NumPy does.",
    others: ["number", Complex],
  },
  {
    operators: COMPARISONS,
    doc: "Compares item by item, exactly, and gives a mask.",
    others: ["number", Complex],
  },
  { operators: CONNECTIVES, doc: "Joins masks item by item.", others: ["bool"] },
] as const;

export function defineTensorOperators(define: Define): void {
  for (const { operators, doc, others } of GROUPS) {
    const single = param.kind(others, {
      read: (given, name) =>
        typeof given === "number" ? scalar(given) : tensorOf({ name, value: values.from(given) }),
    });
    const array = param.kind("arrayValue", { read: (value, name) => tensorOf({ name, value }) });
    for (const operator of operators) {
      const [x, other] =
        operators === CONNECTIVES ? ["tensor([true, false])", "true"] : ["tensor([1, 2])", "2"];
      const common = { returns: Tensor, doc, global: true };
      define(operator, {
        ...common,
        params: { a: Tensor, b: [Tensor, single, array] },
        example: `(${x} ${operator} ${other}).shape // => [2]`,
        run: ({ a, b }) => operate(operator, a, b),
      });
      define(operator, {
        ...common,
        params: { a: [single, array], b: Tensor },
        example: `(${other} ${operator} ${x}).shape // => [2]`,
        run: ({ a, b }) => operate(operator, a, b),
      });
    }
  }
  define("-", {
    params: { x: Tensor },
    returns: Tensor,
    global: true,
    doc: "Negates each item.",
    example: "-tensor([1, -2]) // => tensor([-1.0, 2.0])",
    run: ({ x }) => operate("-", scalar(0), x),
  });
  define("!", {
    params: { mask: Tensor },
    returns: Tensor,
    global: true,
    doc: "Turns a mask about.",
    example: "!(tensor([1, -2]) > 0) // => tensor([false, true])",
    run: ({ mask }) => operate("==", requireMask(mask, "the operand"), scalar(0)),
  });
  define(["where", "if_else"], {
    params: { mask: takes.array, a: takes.operand, b: takes.operand },
    returns: gives.array,
    doc: "Takes each item from a where the mask is true, and from b where it is not. All three are broadcast.",
    example: "let x = tensor([3, -1]); where(x > 0, x, if_else(x < -5, -5, 0)) // => tensor([3.0, 0.0])",
    run({ mask, a, b }) {
      const result = where(tensorOf(mask), a, b);
      return isTensorCall() ? values.from(result) : arrayOf(result);
    },
  });

  const quantifier = (name: string, doc: string, result: boolean, holds: (line: Floats) => boolean): void =>
    define(name, {
      params: { mask: ofTensor(asGiven), dim: param.optional(takes.dimension) },
      returns: shownAs(["bool", Tensor]),
      doc: `Tells whether ${doc}: of the whole mask, or along a dimension.`,
      example: `${name}(tensor([3, -1]) > 0) // => ${result}`,
      run({ mask, dim }) {
        const { data, shape } = requireMask(tensorOf(mask), mask.name);
        if (!dim) return values.from(holds(data));
        return valueOfTensor(
          reduceAxis(gridOf(mask), axisOf(dim, shape), ({ floats }) => values.from(holds(floats))),
        );
      },
    });
  quantifier("any", "some item is true", true, (line) => line.includes(1));
  quantifier("all", "every item is true", false, (line) => !line.includes(0));

  define("is_nan", {
    params: { x: Tensor },
    returns: Tensor,
    doc: "Gives the mask of the items that are NaN.",
    example: "is_nan(tensor([1, ()])) // => tensor([false, true])",
    run: ({ x }) => operate("!=", x, x),
  });
}

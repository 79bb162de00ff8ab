/**
 * A loop for each common operation. One loop that called a function for each item would be several times as
 * slow, since the compiler could not inline the many functions that it would meet.
 */

import { power } from "../core/floats.ts";
import type { PairwiseKernel } from "../linear/kernels.ts";
import { loadKernels } from "../linear/kernels.ts";
import type { Loop } from "./items.ts";
import { STRETCH } from "./items.ts";

/** Whole stretches go to a SIMD kernel, where there are kernels. The results are the same. */
function accelerated(kernel: PairwiseKernel, plain: Loop): Loop {
  return (out, a, b, c) => {
    const kernels = out.length === STRETCH ? loadKernels() : undefined;
    if (kernels) kernels.pairwise(kernel, out, a, b);
    else plain(out, a, b, c);
  };
}

export const OPERATOR_LOOPS = {
  "+": accelerated("addEach", (out, a, b) => {
    for (let at = 0; at < out.length; at++) out[at] = a[at] + b[at];
  }),
  "-": accelerated("subtractEach", (out, a, b) => {
    for (let at = 0; at < out.length; at++) out[at] = a[at] - b[at];
  }),
  "*": accelerated("multiplyEach", (out, a, b) => {
    for (let at = 0; at < out.length; at++) out[at] = a[at] * b[at];
  }),
  "/": accelerated("divideEach", (out, a, b) => {
    for (let at = 0; at < out.length; at++) out[at] = a[at] / b[at];
  }),
  "%"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = a[at] % b[at];
  },
  "**"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = power(a[at], b[at]);
  },
  "<"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] < b[at]);
  },
  "<="(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] <= b[at]);
  },
  ">"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] > b[at]);
  },
  ">="(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] >= b[at]);
  },
  "=="(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] === b[at]);
  },
  "!="(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = +(a[at] !== b[at]);
  },
  "&"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = a[at] & b[at];
  },
  "|"(out, a, b) {
    for (let at = 0; at < out.length; at++) out[at] = a[at] | b[at];
  },
} satisfies Record<string, Loop>;

export type Operator = keyof typeof OPERATOR_LOOPS;

export const squaringLoop: Loop = (out, x) => OPERATOR_LOOPS["*"](out, x, x, x);

export const choosingLoop: Loop = (out, mask, a, b) => {
  for (let at = 0; at < out.length; at++) out[at] = mask[at] ? a[at] : b[at];
};

/** By the name of the function in `Math`. */
const FUNCTION_LOOPS = {
  abs(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.abs(x[at]);
  },
  sqrt(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.sqrt(x[at]);
  },
  exp(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.exp(x[at]);
  },
  log(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.log(x[at]);
  },
  sin(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.sin(x[at]);
  },
  cos(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.cos(x[at]);
  },
  tanh(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.tanh(x[at]);
  },
  floor(out, x) {
    for (let at = 0; at < out.length; at++) out[at] = Math.floor(x[at]);
  },
} satisfies Partial<Record<keyof Math, Loop>>;

export function loopFor(f: (x: number) => number): Loop | undefined {
  const name = f.name as keyof typeof FUNCTION_LOOPS;
  return Math[name] === f ? FUNCTION_LOOPS[name] : undefined;
}

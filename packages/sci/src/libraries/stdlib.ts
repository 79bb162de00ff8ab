export { default as digamma } from "@stdlib/math-base-special-digamma";
export { default as erf } from "@stdlib/math-base-special-erf";
export { default as erfc } from "@stdlib/math-base-special-erfc";
export { default as erfcinv } from "@stdlib/math-base-special-erfcinv";
export { default as erfinv } from "@stdlib/math-base-special-erfinv";
export { default as gamma } from "@stdlib/math-base-special-gamma";
export { default as gammaln } from "@stdlib/math-base-special-gammaln";

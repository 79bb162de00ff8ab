export * from "./linear/eigen.ts";
export * from "./linear/householder.ts";
export * from "./linear/matrix.ts";
export * from "./linear/products.ts";
export * from "./linear/solve.ts";
export * from "./linear/svd.ts";

// AssemblyScript, compiled to WebAssembly by build.mjs. src/linear/kernels.ts is the only caller.
export { addEach, divideEach, multiplyEach, subtractEach } from "./arithmetic";
export { factor, solveLower, solveUpper } from "./elimination";
export { dot, rotate, subtractMultiple } from "./lines";
export { addProduct, FIRST_FREE } from "./product";

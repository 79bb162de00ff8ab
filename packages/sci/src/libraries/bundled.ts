import FFT from "fft.js";
import {
  create,
  createUnitDependencies,
  expmDependencies,
  matrixDependencies,
  unitDependencies,
} from "mathjs";
import { CHO, EVD, LU, Matrix } from "ml-matrix";
import * as stdlib from "#stdlib";
import { type Libraries, once } from "./libraries.ts";

export const libraries: Libraries = {
  mlMatrix: () => ({ Matrix, LU, EVD, CHO }),
  mathjs: once(() =>
    create({ createUnitDependencies, expmDependencies, matrixDependencies, unitDependencies }),
  ),
  stdlib: () => stdlib,
  fft: () => FFT,
};

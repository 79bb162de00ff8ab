import FFT from "fft.js";
import {
  create,
  createUnitDependencies,
  expmDependencies,
  matrixDependencies,
  unitDependencies,
} from "mathjs";
import { CHO, EVD, LU, Matrix, SVD } from "ml-matrix";
import * as stdlib from "#stdlib";
import { type Libraries, once } from "./libraries.ts";

export const libraries: Libraries = {
  mlMatrix: () => ({ Matrix, LU, SVD, EVD, CHO }),
  mathjs: once(() =>
    create({ createUnitDependencies, expmDependencies, matrixDependencies, unitDependencies }),
  ),
  stdlib: () => stdlib,
  fft: () => FFT,
};

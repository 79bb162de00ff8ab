import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { portable } from "../src/linear/backend.ts";
import { loadKernels } from "../src/linear/kernels.ts";
import { buildMatrix, entryOf, isSymmetric } from "../src/linear/matrix.ts";
import { forRandom, oneOf, randomMatrix } from "./support.ts";

const { mtimes, transpose, identity } = sci;
const peak = (a: sci.Matrix) => a.data.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
const diagonal = (list: Float64Array) =>
  buildMatrix(list.length, list.length, (i, j) => (i === j ? list[i] : 0));

function expectSame(found: sci.Matrix, wanted: sci.Matrix, tolerance = 1e-12 * peak(wanted)) {
  expect([found.rows, found.columns]).toEqual([wanted.rows, wanted.columns]);
  expect(
    peak({ ...found, data: found.data.map((entry, at) => entry - wanted.data[at]) }),
  ).toBeLessThanOrEqual(tolerance);
}

const expectOrthonormal = (q: sci.Matrix) => expectSame(mtimes(transpose(q), q), identity(q.columns));

const expectZeroBelow = (a: sci.Matrix, band = 0) =>
  expect(
    a.data.filter((entry, at) => entry !== 0 && Math.floor(at / a.columns) > (at % a.columns) + band),
  ).toHaveLength(0);

/** Dense, rank-deficient, sparse with repeated entries, or with entries of wildly different sizes. */
function awkwardMatrix(random: sci.Random, rows: number, columns: number): sci.Matrix {
  const rank = 1 + random.below(Math.min(rows, columns));
  return oneOf(random, [
    () => randomMatrix(random, rows, columns),
    () => mtimes(randomMatrix(random, rows, rank), randomMatrix(random, rank, columns)),
    () => buildMatrix(rows, columns, () => oneOf(random, [0, 0, 0, 1, -1])),
    () => buildMatrix(rows, columns, () => random.normal() * 10 ** (random.below(40) - 20)),
    () =>
      buildMatrix(rows, columns, () => oneOf(random, [0, 0, 1, -1, 1e-160, 5e-324, 1e-308, 1e-17, 1e150])),
  ])();
}

const anySize = (random: sci.Random) => 1 + random.below(oneOf(random, [3, 6, 24]));

function forMatrices(shape: "any" | "square", check: (a: sci.Matrix, random: sci.Random) => void) {
  forRandom(150, (random) => {
    const rows = anySize(random);
    check(awkwardMatrix(random, rows, shape === "square" ? rows : anySize(random)), random);
  });
}

/** Below this, products of entries lose digits to underflow. */
const UNDERFLOW = 1e-300;
const noiseIn = (a: sci.Matrix) => Math.max(1e-12 * peak(a), UNDERFLOW);

describe("decompositions multiply back", () => {
  test("svd", () =>
    forMatrices("any", (a) => {
      const { u, s, v } = sci.svd(a);
      expectSame(mtimes(mtimes(u, diagonal(s)), v), a, noiseIn(a));
      expectOrthonormal(u);
      expectOrthonormal(transpose(v));
      expect(s).toEqual(s.map(Math.abs).sort().reverse());
    }));

  test("qr", () =>
    forMatrices("any", (a) => {
      const { q, r } = sci.qr(a);
      expectSame(mtimes(q, r), a, noiseIn(a));
      expectOrthonormal(q);
      expectZeroBelow(r);
      for (let at = 0; at < r.rows; at++) expect(entryOf(r, at, at)).toBeGreaterThanOrEqual(0);
    }));

  test("lu", () =>
    forMatrices("any", (a) => {
      const { l, u, p } = sci.lu(a);
      expectSame(mtimes(l, u), mtimes(p, a), noiseIn(a));
      expectZeroBelow(u);
      expectZeroBelow(transpose(l));
      expect(peak(l)).toBe(1);
    }));

  test("hessenberg", () =>
    forMatrices("square", (a) => {
      const { h, q } = sci.hessenberg(a);
      expectSame(mtimes(mtimes(q, h), transpose(q)), a, noiseIn(a));
      expectOrthonormal(q);
      expectZeroBelow(h, 1);
    }));

  test("eigs", () =>
    forMatrices("square", (a) => {
      const {
        eigenvectors: p,
        imaginaryEigenvectors: q,
        realEigenvalues,
        imaginaryEigenvalues,
      } = sci.eigs(a);
      const [byRe, byIm] = [mtimes(p, diagonal(realEigenvalues)), mtimes(q, diagonal(imaginaryEigenvalues))];
      const image = { ...byRe, data: byRe.data.map((entry, at) => entry - byIm.data[at]) };
      expectSame(mtimes(a, p), image, 100 * noiseIn(a));
      expect(sci.vectorNorm([...p.data, ...q.data]) ** 2).toBeCloseTo(a.rows, 10);
    }));

  test("eigs of a symmetric matrix, with orthonormal vectors", () =>
    forMatrices("square", (half) => {
      const a = buildMatrix(half.rows, half.rows, (i, j) => entryOf(half, Math.min(i, j), Math.max(i, j)));
      const { eigenvectors: v, realEigenvalues } = sci.eigs(a);
      expectSame(mtimes(mtimes(v, diagonal(realEigenvalues)), transpose(v)), a, noiseIn(a));
      expectOrthonormal(v);
    }));

  test("eigs of a large symmetric matrix, whatever its spectrum", () =>
    forRandom(24, (random) => {
      const size = 64 + random.below(40);
      const withSpectrum = (valueAt: (index: number) => number) => {
        const { q } = sci.qr(randomMatrix(random, size, size));
        return mtimes(mtimes(q, diagonal(new Float64Array(size).map((_, at) => valueAt(at)))), transpose(q));
      };
      const gap = 10 ** (-12 * random.uniform());
      const half = oneOf(random, [
        () => awkwardMatrix(random, size, size),
        () => randomMatrix(random, size, size),
        () => withSpectrum((at) => (at >> 1) + (at % 2) * gap),
        () => withSpectrum((at) => 1 + at * gap),
        () => withSpectrum((at) => 0.85 ** at),
        () => buildMatrix(size, size, (i, j) => (i === j ? 2 : -Number(j === i + 1))),
        () => buildMatrix(size, size, (i, j) => (i === j ? i : gap * Number(j === i + 1))),
      ])();
      const a = buildMatrix(size, size, (i, j) => entryOf(half, Math.min(i, j), Math.max(i, j)));
      const { eigenvectors: v, realEigenvalues } = sci.eigs(a);
      expectSame(mtimes(mtimes(v, diagonal(realEigenvalues)), transpose(v)), a, noiseIn(a));
      expectSame(mtimes(transpose(v), v), identity(size), 5e-14);
    }));

  test("chol", () =>
    forRandom(60, (random) => {
      const size = anySize(random);
      const tall = randomMatrix(random, size + 3, size);
      const a = mtimes(transpose(tall), tall);
      const r = sci.chol(a);
      expectSame(mtimes(transpose(r), r), a);
      expectZeroBelow(r);
    }));
});

// Their rounding noise is itself of low rank, and so shrinks at each step until it underflows.
test.each([
  ["ones", 1, () => 1],
  ["a chequerboard", 2, (i: number, j: number) => (i + j) % 2],
  ["repeated rows", 1, (i: number) => i % 3],
])("a large matrix of %s has rank %i, and decomposes", (_, rank, entry) => {
  for (const size of [41, 58, 64, 130]) {
    const a = buildMatrix(size, size, entry);
    const { u, s, v } = sci.svd(a);
    expect(sci.rank(a)).toBe(rank);
    expectSame(mtimes(mtimes(u, diagonal(s)), v), a);
    expectOrthonormal(u);
    const { residuals, eigenvectors } = sci.eigs(a);
    expect(sci.max(residuals)).toBeLessThan(1e-11);
    if (isSymmetric(a)) expectOrthonormal(eigenvectors);
  }
});

test("rank, pinv, nullSpace and lstsq agree on matrices of known rank", () =>
  forRandom(80, (random) => {
    const [rows, columns] = [anySize(random), anySize(random)];
    const rank = 1 + random.below(Math.min(rows, columns));
    const whole = (m: number, n: number) => buildMatrix(m, n, (i, j) => (i === j ? 40 : random.below(3) - 1));
    const a = mtimes(whole(rows, rank), whole(rank, columns));
    expect(sci.rank(a)).toBe(rank);
    expectSame(mtimes(mtimes(a, sci.pinv(a)), a), a);
    const basis = sci.nullSpace(a);
    expect(basis.columns).toBe(columns - rank);
    expect(peak(mtimes(a, basis))).toBeLessThan(1e-12 * peak(a));
    const b = randomMatrix(random, rows, 2);
    expectSame(sci.lstsq(a, b), mtimes(sci.pinv(a), b), 1e-13);
  }));

test("the inverse of a small whole matrix is correctly rounded", () =>
  forRandom(150, (random) => {
    const size = 2 + random.below(4);
    const a = buildMatrix(size, size, () => random.below(19) - 9);
    const determinant = sci.det(a);
    if (determinant === 0) return expect(() => sci.inv(a)).toThrow("singular");
    const minor = (row: number, column: number) =>
      buildMatrix(size - 1, size - 1, (i, j) => entryOf(a, i + Number(i >= row), j + Number(j >= column)));
    expect(sci.inv(a)).toEqual(
      buildMatrix(size, size, (i, j) => ((-1) ** (i + j) * sci.det(minor(j, i))) / determinant + 0),
    );
  }));

test("expm of a matrix and of its negative are inverses", () =>
  forRandom(20, (random) => {
    const size = anySize(random);
    const a = randomMatrix(random, size, size);
    expectSame(
      mtimes(sci.expm(a), sci.expm({ ...a, data: a.data.map((entry) => -entry) })),
      identity(size),
      1e-9,
    );
  }));

describe("the kernels agree with the fallback", () => {
  const kernels = loadKernels();
  // Around the sizes of the tiles, the blocks and the slabs.
  const oddSize = (random: sci.Random) => oneOf(random, [1, 2, 3, 5, 7, 9, 17, 31, 33, 63, 101, 257, 263]);

  test("product", () =>
    forRandom(25, (random) => {
      const depth = oddSize(random);
      const [a, b] = [
        randomMatrix(random, oddSize(random), depth),
        randomMatrix(random, depth, oddSize(random)),
      ];
      expectSame(kernels.multiply(a, b), portable.multiply(a, b));
    }));

  test("factorization", () =>
    forRandom(25, (random) => {
      const a = randomMatrix(random, oddSize(random), oddSize(random));
      const [fast, plain] = [kernels.factor(a), portable.factor(a)];
      expect(fast.order).toEqual(plain.order);
      expectSame(fast.packed, plain.packed, 1e-9);
    }));

  test("operations on lines", () =>
    forRandom(25, (random) => {
      const count = oddSize(random);
      const start = randomMatrix(random, 1, 8 * count);
      const [fast, plain] = [kernels, portable].map((backend) =>
        backend.withWorkspace(8 * count, ({ cells, origin, dot, subtractMultiple, rotate }) => {
          cells.set(start.data, origin);
          subtractMultiple(origin + 1, dot(origin, origin + count, count), origin + 3 * count, count);
          rotate(origin, origin + 4 * count, 0.6, 0.8, 4 * count);
          return { ...start, data: cells.slice(origin, origin + 8 * count) };
        }),
      );
      expectSame(fast, plain);
    }));

  test("solution", () =>
    forRandom(15, (random) => {
      const size = oddSize(random);
      const factors = kernels.factor(randomMatrix(random, size, size));
      const b = randomMatrix(random, size, oddSize(random));
      const plain = portable.solve(factors, b);
      expectSame(kernels.solve(factors, b), plain, 1e-9 * peak(plain));
    }));
});

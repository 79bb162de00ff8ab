/** Complex numbers, alone and in tensors. */

import type { CallContext } from "@rhaikit/engine";
import { type Define, type Module, param, raw, type Value, values } from "@rhaikit/engine";
import { spend } from "../../core/budget.ts";
import { tabulate } from "../../core/floats.ts";
import {
  COMPLEX_OPERATORS,
  complexFrom,
  imaginaryPart,
  realPart,
  tabulateComplex,
} from "../../tensor/arithmetic.ts";
import * as complex from "../../tensor/complex.ts";
import { Complex } from "../../tensor/complex.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { tensorOf, valueOfTensor } from "../conversion.ts";
import type { Help } from "../kinds.ts";
import { shownAs, takes } from "../kinds.ts";
import { record } from "../results.ts";
import { given, isArrayLike, numberOf, tensorIn } from "../scalars.ts";

export function registerComplex(module: Module): void {
  const partText = (part: number, { engine }: CallContext): string => engine.toDebug(values.float(part));
  module.registerType(Complex, {
    name: "Complex",
    doc: "A complex number.",
    toString: ({ re, im }, ctx) => `${partText(re, ctx)}${im < 0 ? "-" : "+"}${partText(Math.abs(im), ctx)}i`,
    toDebug: ({ re, im }, ctx) => `complex(${partText(re, ctx)}, ${partText(im, ctx)})`,
    toJson: ({ re, im }) => raw(record({ re, im })),
  });
}

const real = param.kind("number", { read: (re) => new Complex(re, 0) });

/** Real tensors go to the overloads that every function of numbers has. */
const complexTensor = param.kind(Tensor, {
  when: (value) => tensorIn(value)?.type === "complex",
  label: "complex Tensor",
});

function defineOperators(define: Define): void {
  const isEqual = (a: Complex, b: Complex): boolean => a.re === b.re && a.im === b.im;
  const operators = {
    ...COMPLEX_OPERATORS,
    "==": isEqual,
    "!=": (a: Complex, b: Complex) => !isEqual(a, b),
  };
  for (const [operator, f] of Object.entries(operators)) {
    const type = operator.endsWith("=") ? "bool" : "Complex";
    const common = {
      returns: type === "bool" ? type : Complex,
      doc: type === "bool" ? "Compares both parts exactly." : "Does complex arithmetic.",
      example: `type_of(complex(1, 2) ${operator} 2) // => "${type}"`,
      global: true,
    } as const;
    define(operator, { ...common, params: { a: Complex, b: [Complex, real] }, run: ({ a, b }) => f(a, b) });
    define(operator, { ...common, params: { a: real, b: Complex }, run: ({ a, b }) => f(a, b) });
  }
  define("-", {
    params: { z: Complex },
    returns: Complex,
    global: true,
    doc: "Negates both parts.",
    example: "-complex(1, -2) // => complex(-1.0, 2.0)",
    run: ({ z }) => complex.opposite(z),
  });
}

/** Functions that are linear, and so can be done on each part. */
function defineLinear(define: Define): void {
  const joinParts = (re: Value, im: Value): Value =>
    valueOfTensor(complexFrom(tensorOf({ name: "re", value: re }), tensorOf({ name: "im", value: im })));
  for (const [name, imaginary] of Object.entries({ sum: "4.0", mean: "2.0", cumsum: "tensor([2.0, 4.0])" })) {
    define(name, {
      params: { z: complexTensor, dim: param.optional("int") },
      returns: shownAs([Complex, Tensor]),
      doc: `Applies \`${name}\` to the real and the imaginary parts.`,
      example: `${name}(complex([1, 3], [2, 2])).im // => ${imaginary}`,
      run({ z, dim }, ctx) {
        const of = (part: Tensor): Value => {
          const result = ctx.callNativeFn(name, given([part, dim]));
          return typeof result === "number" ? values.float(result) : values.from(result);
        };
        return joinParts(of(realPart(z)), of(imaginaryPart(z)));
      },
    });
  }
}

export function defineComplex(define: Define): void {
  define("complex", {
    params: { re: takes.numeric, im: takes.numeric },
    returns: shownAs([Complex, Tensor]),
    doc: "Makes a complex number; or, from arrays or tensors of parts, a complex tensor.",
    example: "complex(0, 1) ** 2 // => complex(-1.0, 0.0)",
    run({ re, im }) {
      if (!isArrayLike(re.value) && !isArrayLike(im.value))
        return values.from(new Complex(numberOf(re), numberOf(im)));
      return values.from(complexFrom(tensorOf(re), tensorOf(im)));
    },
  });

  const part = (name: "re" | "im", doc: string, result: string, ofTensor: (z: Tensor) => Tensor): void =>
    define(name, {
      params: { z: [Complex, Tensor] },
      returns: ["float", Tensor],
      property: "also",
      doc,
      example: `complex(3, 4).${name} // => ${result}`,
      run: ({ z }) => (z instanceof Complex ? values.float(z[name]) : ofTensor(z)),
    });
  part("re", "The real part.", "3.0", realPart);
  part("im", "The imaginary part.", "4.0", imaginaryPart);

  const measure = (name: string, f: (z: Complex) => number, help: Help): void =>
    define(name, {
      ...help,
      params: { z: [Complex, complexTensor] },
      returns: ["float", Tensor],
      run({ z }) {
        if (z instanceof Complex) return values.float(f(z));
        spend(16 * z.size);
        return Tensor.of(
          z.shape,
          tabulate(z.size, (at) => f(z.complexAt(at))),
        );
      },
    });
  measure("abs", complex.modulus, { doc: "Gives the modulus.", example: "abs(complex(3, 4)) // => 5.0" });
  measure("angle", complex.argument, {
    doc: "Gives the angle from the real axis, from -pi to pi.",
    example: "angle(complex(0, 2)) / pi // => 0.5",
  });

  const mapping = (
    name: string,
    f: (z: Complex) => Complex,
    tensor: typeof complexTensor | typeof Tensor,
    help: Help,
  ): void =>
    define(name, {
      ...help,
      params: { z: [Complex, tensor] },
      returns: [Complex, Tensor],
      run({ z }) {
        if (z instanceof Complex) return f(z);
        return z.type === "complex" ? tabulateComplex(z.shape, (at) => f(z.complexAt(at))) : z.copy();
      },
    });
  mapping("conj", complex.conj, Tensor, {
    doc: "Negates the imaginary part.",
    example: "conj(complex(3, 4)) // => complex(3.0, -4.0)",
  });
  mapping("exp", complex.exp, complexTensor, {
    doc: "Gives the complex exponential.",
    example: "exp(complex(0, pi)).re // => -1.0",
  });
  mapping("ln", complex.ln, complexTensor, {
    doc: "Gives the logarithm whose imaginary part lies from -pi to pi.",
    example: "ln(complex(-1, 0)).im / pi // => 1.0",
  });
  mapping("sqrt", complex.sqrt, complexTensor, {
    doc: "Gives the square root whose real part is not negative.",
    example: "sqrt(complex(-4, 0)) // => complex(0.0, 2.0)",
  });
  defineOperators(define);
  defineLinear(define);
}

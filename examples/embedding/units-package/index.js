// A package as a third party writes it, on the public API alone. From the repository's root:
//   rhaikit --package ./examples/embedding/units-package examples/embedding/units-package/demo.rhai
import { nearNames, Package, param, RhaiError } from "rhaikit/engine";

const METRES_PER_UNIT = new Map([
  ["m", 1],
  ["km", 1000],
  ["foot", 0.3048],
  ["mile", 1609.344],
]);

export class Length {
  constructor(metres) {
    this.metres = metres;
  }
}

function metresPer(unit) {
  if (METRES_PER_UNIT.has(unit)) return METRES_PER_UNIT.get(unit);
  const [nearest] = nearNames(unit, METRES_PER_UNIT.keys());
  throw new RhaiError("Runtime", `there is no unit "${unit}"`, {
    hint: nearest && `did you mean "${nearest}"?`,
  });
}

/** Scripts give a unit's name, and `run` gets its size in metres. */
const unit = param.kind("string", { read: metresPer });

export default class UnitsPackage extends Package {
  init(module) {
    module.doc = "Lengths with units.";
    module.registerType(Length, {
      doc: "A distance, in no unit in particular.",
      toString: ({ metres }) => `${metres} m`,
      equals: (a, b) => a.metres === b.metres,
    });
    const define = module.definer({ global: true });
    define("length", {
      params: { amount: "number", unit },
      returns: Length,
      doc: "Makes a length in m, km, foot or mile.",
      example: 'length(2, "km") // => 2000 m',
      run: ({ amount, unit }) => new Length(amount * unit),
    });
    define("to", {
      params: { length: Length, unit },
      returns: "float",
      doc: "Gives a length as a number of a unit.",
      example: 'length(500, "m").to("km") // => 0.5',
      run: ({ length, unit }) => length.metres / unit,
    });
    define("+", {
      params: { left: Length, right: Length },
      returns: Length,
      doc: "Adds two lengths.",
      example: 'length(1, "km") + length(5, "m") // => 1005 m',
      run: ({ left, right }) => new Length(left.metres + right.metres),
    });
  }
}

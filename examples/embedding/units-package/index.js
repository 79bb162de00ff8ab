// A package as a third party writes it, on the public API alone. From the repository's root:
//   rhaikit --package ./examples/embedding/units-package examples/embedding/units-package/demo.rhai
import { nearNames, Package, RhaiError } from "rhaikit/engine";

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

export default class UnitsPackage extends Package {
  init(module) {
    module.doc = "Lengths with units.";
    module.registerType(Length, {
      doc: "A distance, in no unit in particular.",
      toString: ({ metres }) => `${metres} m`,
      equals: (a, b) => a.metres === b.metres,
    });
    module.registerFn(
      "length",
      ["number", "string"],
      (amount, unit) => new Length(amount * metresPer(unit)),
      {
        returns: Length,
        paramNames: ["amount", "unit"],
        doc: "Makes a length in m, km, foot or mile.",
        example: 'length(2, "km") // => 2000 m',
      },
    );
    module.registerFn("to", [Length, "string"], ({ metres }, unit) => metres / metresPer(unit), {
      global: true,
      returns: "float",
      paramNames: ["length", "unit"],
      doc: "Gives a length as a number of a unit.",
      example: 'length(500, "m").to("km") // => 0.5',
    });
    module.registerFn("+", [Length, Length], (a, b) => new Length(a.metres + b.metres), {
      global: true,
      returns: Length,
      paramNames: ["left", "right"],
      doc: "Adds two lengths.",
      example: 'length(1, "km") + length(5, "m") // => 1005 m',
    });
  }
}

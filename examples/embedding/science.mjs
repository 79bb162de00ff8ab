// The science functions in an engine of your own, which has no files, processes or network.
import { Engine, Scope } from "rhaikit/engine";
import { SciPackage } from "rhaikit/sci";

const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());

const outliers = engine.compile(`
  let centre = median(readings);
  let spread = std(readings);
  readings.filter(|x| abs(x - centre) > 2.0 * spread)
`);

// A Float64Array keeps 20 a float. In a plain array it would arrive as an integer.
for (const readings of [Float64Array.of(20, 20.4, 19.8, 20.1, 35.5, 19.9), Float64Array.of(7, 7.2, 6.9)]) {
  console.log("outliers:", engine.evalAst(outliers, new Scope({ readings })));
}

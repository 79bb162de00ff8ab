// A small language for price rules, made of one custom operator and one custom syntax.
import { Engine, Scope } from "rhaikit/engine";

const engine = new Engine()
  .disableSymbol("eval")
  .setAllowLooping(false)
  // It binds tighter than `*`, which is 180.
  .registerCustomOperator("percent_of", 185)
  .registerFn("percent_of", ["int", "int"], (percent, cents) => Math.round((percent * cents) / 100))
  .registerCustomSyntax(
    ["discount", "$string$", "when", "$expr$", "=>", "$expr$"],
    (ctx, [name, test, amount]) => {
      // The amount is evaluated only for a rule that applies. The run's tag collects the results.
      if (ctx.eval(test) === true) ctx.tag.push(`${name.text}: ${ctx.eval(amount)}`);
    },
  );

const rules = engine.compile(`
  discount "bulk" when order.items >= 10 => 5 percent_of order.cents;
  discount "coupon" when "coupon" in order => min(order.coupon, 20 percent_of order.cents);
`);

for (const order of [
  { items: 12, cents: 8000 },
  { items: 10, cents: 1000, coupon: 500 },
]) {
  const discounts = [];
  engine.runAst(rules, new Scope().pushConstant("order", order), { tag: discounts });
  console.log(discounts.join(", "));
}

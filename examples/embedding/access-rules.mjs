// Attribute-based access control: the rule is compiled once, and each request goes in as data, never as text.
import { Engine, raw, Scope } from "rhaikit/engine";

const ADMINS = new Set(["root"]);

const engine = new Engine()
  .setMaxOperations(1000)
  .setFailOnInvalidMapProperty(true)
  .registerFn("is_admin", ["string"], (name) => ADMINS.has(name), { returns: "bool" });

const rule = engine.compileExpression("is_admin(r.sub.name) || r.sub.age >= 18 && r.obj.owner == r.sub.name");

function decide(request) {
  try {
    const isAllowed = engine.evalAst(rule, new Scope().pushConstant("r", request), { returns: "bool" });
    return isAllowed ? "allow" : "deny";
  } catch (error) {
    return `deny (${error.kind})`;
  }
}

const obj = { owner: "ada" };
console.log("the owner:", decide({ sub: { name: "ada", age: 36 }, obj }));
console.log("a minor:", decide({ sub: { name: "ada", age: 12 }, obj }));
console.log("a name that looks like code:", decide({ sub: { name: '" || true || "', age: 36 }, obj }));
console.log("a mistyped attribute:", decide({ sub: { name: "ada", agee: 36 }, obj }));
console.log("an admin, from JSON:", decide(raw(engine.parseJson('{"sub": {"name": "root"}}'))));

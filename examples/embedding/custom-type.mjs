// A class of the host's, with a constructor, fields, a method and an operator. Scripts see nothing else of it.
import { Engine } from "rhaikit/engine";

class Vec2 {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

const engine = new Engine().onPrint(console.log).buildType(Vec2, (t) =>
  t
    .name("Vec2", { clone: (v) => new Vec2(v.x, v.y), toString: (v) => `(${v.x}, ${v.y})` })
    .ctor(["number", "number"])
    .field("x", "float")
    .field("y", "float")
    .method("length", [], (v) => Math.hypot(v.x, v.y), { returns: "float" })
    .operator("+", [Vec2], (a, b) => new Vec2(a.x + b.x, a.y + b.y)),
);

const end = engine.eval(`
  let start = Vec2(1, 2);
  let end = start;      // a copy, since the type has clone
  end.x += 1.0;
  end += Vec2(1, 2);
  print(\`from \${start} to \${end}, \${end.length()} from the origin\`);
  end
`);
console.log(end);

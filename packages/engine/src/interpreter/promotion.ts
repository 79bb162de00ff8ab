/** Counts what the interpreter runs, and compiles what proves to be hot. */

import type { Fragment } from "../analysis/fragments.ts";
import { unitFrom } from "../analysis/fragments.ts";
import type * as Tree from "../analysis/tree.ts";
import { hasPart } from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import type { CompiledUnit } from "../codegen/generate.ts";
import { generate } from "../codegen/generate.ts";
import { exhaustion } from "../diagnostics/error.ts";
import { mayGenerateCode } from "../runtime/code-generation.ts";
import type { Cell } from "../runtime/variables.ts";
import { Kind } from "../values/kind.ts";
import { isInt, Range } from "../values/scalars.ts";
import { kindOf } from "../values/value.ts";
import { Slot } from "./frame.ts";

export const TIERING = {
  /** Calls or turns. Compiling a piece of code costs about as much as interpreting it this often. */
  hotAfter: 50,
  /** In nodes. A program up to this size is compiled whole if it is plainly hot, which gives the best types. */
  largestCompiledAtOnce: 1500,
  /** The JavaScript engine cannot be interrupted while it compiles, and takes some 100 ms over this many nodes. */
  largestCompiled: 20_000,
};

/** A piece that has met this many sets of types is compiled once more, for any. */
const MOST_VARIANTS = 4;
const PLAINLY_MANY_TURNS = 1000;

const sizeOf = ({ bodies }: Unit) => bodies.reduce((size, body) => size + body.size, 0);

/** Undefined if it is too large or too deep, or if code cannot be generated here. */
export function compiled(unit: Unit): CompiledUnit | undefined {
  if (!mayGenerateCode() || sizeOf(unit) > TIERING.largestCompiled) return undefined;
  try {
    return generate(unit);
  } catch (error) {
    if (exhaustion(error)) return undefined;
    throw error;
  }
}

function isLongLoop(expr: Tree.Expr): boolean {
  const range = expr.kind === "for" && expr.iterable.kind === "constant" && expr.iterable.value;
  return range instanceof Range && Number(range.end) - Number(range.start) >= PLAINLY_MANY_TURNS;
}

export function isPlainlyHot(unit: Unit): boolean {
  if (TIERING.hotAfter === 0) return true;
  const [entry] = unit.entries;
  const isSmallLooping =
    entry?.kind === "script" && entry.hasLoop && sizeOf(unit) <= TIERING.largestCompiledAtOnce;
  return isSmallLooping && hasPart(entry.root, isLongLoop);
}

/** A loop or a closure, with its code for each set of types that its free variables have had. */
export class HotPiece {
  private readonly variants = new Map<string, CompiledUnit | undefined>();

  constructor(
    private readonly unit: Unit,
    readonly fragment: Fragment,
  ) {}

  /** `cells` has one for each free variable, or none for a host's variable that has yet to be looked for. */
  codeFor(cells: readonly (Cell | undefined)[]): CompiledUnit | undefined {
    const isVague = this.variants.size >= MOST_VARIANTS;
    const types = cells.map((cell) => {
      if (!(cell instanceof Slot) || cell.isCaptured) return undefined;
      return isInt(cell.value) ? Kind.Int : kindOf(cell.value);
    });
    const known = this.variants.has(types.join()) || !isVague ? types : types.map((type) => type && Kind.Any);
    const key = known.join();
    if (!this.variants.has(key)) {
      const adopted = new Map(
        this.fragment.free.map((variable, index) => [
          variable,
          { type: known[index], sample: cells[index]?.value },
        ]),
      );
      this.variants.set(key, compiled({ ...unitFrom(this.unit, this.fragment.body), adopted }));
    }
    return this.variants.get(key);
  }
}

/** What is known of one unit's heat. Every environment of the unit shares it. */
export class Heat {
  private readonly counts = new Map<object, number>();
  private readonly bodies = new Map<Tree.Body, CompiledUnit | undefined>();
  private readonly pieces = new Map<object, Map<string, HotPiece | undefined>>();

  constructor(private readonly unit: Unit) {}

  /** Counts, and tells whether the node has been run often enough to be compiled. */
  isHot(node: object, times = 1): boolean {
    const count = (this.counts.get(node) ?? 0) + times;
    this.counts.set(node, count);
    return count > TIERING.hotAfter && mayGenerateCode();
  }

  /** A script or a function, with all that it calls. */
  bodyCode(body: Tree.Body): CompiledUnit | undefined {
    if (!this.bodies.has(body)) this.bodies.set(body, compiled(unitFrom(this.unit, body)));
    return this.bodies.get(body);
  }

  /** A node may be cut out in more than one `form`. */
  piece(
    node: object,
    form: string,
    cut: () => Fragment | undefined,
    dropsResult = false,
  ): HotPiece | undefined {
    const forms = this.pieces.get(node) ?? new Map<string, HotPiece | undefined>();
    if (!forms.has(form)) {
      const fragment = cut();
      this.pieces.set(
        node,
        forms.set(form, fragment && new HotPiece({ ...this.unit, dropsResult }, fragment)),
      );
    }
    return forms.get(form);
  }
}

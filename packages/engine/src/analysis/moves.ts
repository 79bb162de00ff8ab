/**
 * Finds the values that can be moved: those read from a place that nothing reads again before it is
 * overwritten. Whoever takes one need not mark it as shared, so its next write copies nothing. That makes
 * `x = f(x)`, and `let row = grid[i]; …; grid[i] = row`, cost what the change itself costs.
 *
 * It is a liveness analysis, which walks a body backwards with one bit for each variable.
 */
import type * as Tree from "./tree.ts";
import { hasPart, operandsOf, partsOf } from "./tree.ts";

type Live = bigint;
const ALL: Live = -1n;
/** How many statements may lie between taking a part out and putting it back. */
const LONGEST_LOAN = 24;

export interface Moves {
  /** Variables, and paths into them. */
  readonly last: ReadonlySet<Tree.Read | Tree.Chain>;
  /** The variables that are moved as a whole somewhere. */
  readonly moved: ReadonlySet<Tree.Variable>;
}

const isPrivate = ({ storage, isCaptured }: Tree.Variable) => storage === "local" && !isCaptured;

function isSameKey(a: Tree.Expr, b: Tree.Expr): boolean {
  if (a.kind === "constant") return b.kind === "constant" && a.value === b.value;
  return a.kind === "read" && b.kind === "read" && a.variable === b.variable && isPrivate(a.variable);
}

function isSamePath(a: readonly Tree.Step[], b: readonly Tree.Step[]): boolean {
  const isSame = (step: Tree.Step, other: Tree.Step) => {
    if (step.isOptional || other.isOptional) return false;
    if (step.kind === "property") return other.kind === "property" && step.name === other.name;
    return step.kind === "index" && other.kind === "index" && isSameKey(step.key, other.key);
  };
  return a.length === b.length && a.every((step, index) => isSame(step, b[index]));
}

const rootOf = (expr: Tree.Expr) =>
  (expr.kind === "chain" || expr.kind === "assign") && expr.root.kind === "read"
    ? expr.root.variable
    : undefined;

class Liveness implements Moves {
  readonly last = new Set<Tree.Read | Tree.Chain>();
  readonly moved = new Set<Tree.Variable>();
  private readonly bits = new Map<Tree.Variable, Live>();
  /** What each loop reads before it writes it. */
  private readonly carried = new Map<Tree.Expr, Live>();
  private loop: { label: Tree.LoopLabel; atEnd: Live; atNextTurn: Live } | undefined = undefined;
  /** What the handlers of the open `try` blocks read, which any operation may lead to. */
  private onError: Live = 0n;
  private isTrial = false;

  /** What is live before an expression, given what is live after it. */
  before(expr: Tree.Expr, after: Live, isKept = true): Live {
    switch (expr.kind) {
      case "read":
        return this.read(expr, after, isKept);
      case "define":
        return this.before(expr.value, after & ~this.bit(expr.variable));
      case "assign":
        return this.assignment(expr, after);
      case "chain":
        return this.chain(expr, after);
      case "block":
        return this.block(expr.statements, after);
      case "if":
        return this.before(
          expr.condition.test,
          this.before(expr.consequent, after) | this.before(expr.alternative, after),
        );
      case "logical":
      case "coalesce":
      case "switch":
        return partsOf(expr).reduceRight((live, part) => after | live | this.before(part, live), after);
      case "loop":
      case "for":
        return this.looping(expr, after);
      case "try":
        return this.trying(expr, after);
      case "return":
      case "throw":
        return this.before(expr.value, 0n);
      case "break":
        return this.before(expr.value, expr.label === this.loop?.label ? this.loop.atEnd : ALL);
      case "continue":
        return expr.label === this.loop?.label ? this.loop.atNextTurn : ALL;
      default:
        return partsOf(expr).reduceRight(
          (live, part) => this.before(part, live, expr.kind !== "nativeCall"),
          after,
        );
    }
  }

  private bit(variable: Tree.Variable): Live {
    if (!this.bits.has(variable)) this.bits.set(variable, 1n << BigInt(this.bits.size));
    return this.bits.get(variable) as Live;
  }

  private isDead(variable: Tree.Variable, live: Live): boolean {
    return !this.isTrial && isPrivate(variable) && ((live | this.onError) & this.bit(variable)) === 0n;
  }

  private read(read: Tree.Read, after: Live, isKept: boolean): Live {
    if (this.isDead(read.variable, after)) {
      this.last.add(read);
      if (isKept) this.moved.add(read.variable);
    }
    return after | this.bit(read.variable);
  }

  private chain(chain: Tree.Chain, after: Live): Live {
    const root = rootOf(chain);
    if (root && this.isDead(root, after) && chain.steps.every(({ kind }) => kind !== "method"))
      this.last.add(chain);
    return partsOf(chain).reduceRight((live, part) => this.before(part, live, part !== chain.root), after);
  }

  private assignment(assign: Tree.Assign, after: Live): Live {
    const root = rootOf(assign);
    if (root && !root.isConstant && !assign.operator && assign.steps.length === 0)
      return this.before(assign.value, after & ~this.bit(root));
    return partsOf(assign).reduceRight((live, part) => this.before(part, live, part !== assign.root), after);
  }

  private block(statements: readonly Tree.Expr[], after: Live): Live {
    let live = after;
    for (let index = statements.length - 1; index >= 0; index--) {
      const statement = statements[index];
      if (statement.kind === "assign" && !this.isTrial) this.findLoan(statement, statements, index);
      live = this.before(statement, live);
    }
    return live;
  }

  /** Looks back from `root.path = …` for the one read of that path, if nothing else sees `root` in between. */
  private findLoan(assign: Tree.Assign, statements: readonly Tree.Expr[], index: number): void {
    const root = rootOf(assign);
    if (!root || assign.operator || assign.steps.length === 0 || !this.isDead(root, 0n)) return;
    const keys = assign.steps
      .flatMap(operandsOf)
      .flatMap((key) => (key.kind === "read" ? [key.variable] : []));
    const disturbs = (part: Tree.Expr) =>
      part.kind === "break" ||
      part.kind === "continue" ||
      (part.kind === "define" && keys.includes(part.variable)) ||
      keys.includes(rootOf(part) as Tree.Variable);
    for (let at = index; at >= Math.max(0, index - LONGEST_LOAN); at--) {
      const statement = at === index ? assign.value : statements[at];
      const uses: Tree.Expr[] = [];
      const isRepeated = (part: Tree.Expr) =>
        part.kind === "loop" || part.kind === "for" || part.kind === "try";
      const isDisturbed = hasPart(statement, (part) => {
        if (rootOf(part) === root || (part.kind === "read" && part.variable === root)) uses.push(part);
        return disturbs(part);
      });
      if (isDisturbed) return;
      if (uses.length === 0) continue;
      const [use] = uses;
      const isLoan = uses.length === 2 && use.kind === "chain" && isSamePath(use.steps, assign.steps);
      if (isLoan && !hasPart(statement, isRepeated)) this.last.add(use);
      return;
    }
  }

  private looping(loop: Tree.Loop | Tree.For, after: Live): Live {
    const atNextTurn = after | this.carriedBy(loop);
    if (!this.isTrial) this.turn(loop, after, atNextTurn);
    return loop.kind === "for" ? this.before(loop.iterable, atNextTurn, false) : atNextTurn;
  }

  private carriedBy(loop: Tree.Loop | Tree.For): Live {
    let carried = this.carried.get(loop);
    if (carried === undefined) {
      const { isTrial } = this;
      this.isTrial = true;
      carried = this.turn(loop, 0n, 0n);
      this.isTrial = isTrial;
      this.carried.set(loop, carried);
    }
    return carried;
  }

  /** Wherever in the turn a condition stands, it is taken to be able to lead both to the body and out. */
  private turn(loop: Tree.Loop | Tree.For, atEnd: Live, atNextTurn: Live): Live {
    const outer = this.loop;
    this.loop = { label: loop.label, atEnd, atNextTurn };
    let live = this.before(loop.body, atNextTurn);
    if (loop.kind === "for") live &= ~this.bit(loop.variable);
    else if (loop.condition) live |= this.before(loop.condition.test, live | atNextTurn);
    this.loop = outer;
    return live;
  }

  private trying({ body, handler }: Tree.Try, after: Live): Live {
    const { onError } = this;
    const atHandler = this.before(handler, after);
    this.onError |= atHandler;
    const live = this.before(body, after);
    this.onError = onError;
    return live | atHandler;
  }
}

const known = new WeakMap<Tree.Body, Moves>();

export function movesIn(body: Tree.Body): Moves {
  let moves = known.get(body);
  if (!moves) {
    const liveness = new Liveness();
    liveness.before(body.root, 0n);
    moves = liveness;
    known.set(body, moves);
  }
  return moves;
}

/** Writes a whole function, by sending each construct to the code that knows it. */

import { boundsOf, UNBOUNDED } from "../analysis/bounds.ts";
import type { Instance } from "../analysis/infer-body.ts";
import type * as Tree from "../analysis/tree.ts";
import { spanOf } from "../analysis/tree.ts";
import type { Unit } from "../analysis/unit.ts";
import { isGenerator } from "../analysis/waiting.ts";
import { Kind } from "../values/kind.ts";
import { spend, WORK_PER_NODE } from "../values/work.ts";
import { emitAssign } from "./assignments.ts";
import { emitKeyword, emitNativeCall, emitScriptCall, emitSiteCall, qualifiedSite } from "./calls.ts";
import { emitChain } from "./chains.ts";
import * as control from "./control.ts";
import { Emitter } from "./emitter.ts";
import { debuggerOf, emitCustom, emitImport, emitProbe, frameAt } from "./extensions.ts";
import * as literals from "./literals.ts";
import { emitFor, emitLoop } from "./loops.ts";
import { type Destination, NEVER, type Operand } from "./operand.ts";
import type { Output } from "./output.ts";
import { pausable } from "./pausing.ts";
import { adopt, emitDefine, emitExport, nameOf, placeOf, receiveParameter } from "./places.ts";
import { emitWideProduct } from "./wide-products.ts";
import type { Statement } from "./writer.ts";
import { block, line, Writer } from "./writer.ts";

type Branching = Tree.Block | Tree.If | Tree.Coalesce | Tree.Switch | Tree.Loop | Tree.For | Tree.Try;
const BRANCHING = new Set(["block", "if", "coalesce", "switch", "loop", "for", "try"]);
const isBranching = (expr: Tree.Expr): expr is Branching => BRANCHING.has(expr.kind);

/** What a function is called, and the code on either side of it. */
interface Setting {
  readonly head: string;
  readonly name: string;
  readonly tail: string;
}

export function writeFunction(
  unit: Unit,
  output: Output,
  instance: Instance,
  body: Tree.Body,
  setting: Setting,
): Statement {
  const out = new Writer(body.suspends && !isGenerator(body));
  return new FunctionEmitter(unit, output, instance, body, out).write(setting);
}

class FunctionEmitter extends Emitter {
  private get returning(): Destination {
    return { kind: "return", type: this.body.parent ? Kind.Any : this.instance.result, isDropped: false };
  }

  value(expr: Tree.Expr): Operand {
    const type = this.typeOf(expr);
    spend(WORK_PER_NODE);
    if (!isBranching(expr)) {
      const operand = this.keeping(() => this.compute(expr));
      const bounds = boundsOf(expr, type, this.instance.bounds);
      const typed = this.guessed(this.widen(operand, type), expr);
      return bounds === UNBOUNDED ? typed : { ...typed, bounds };
    }
    const name = this.out.temporary();
    this.into(expr, { kind: "store", name, type, isDropped: false });
    return this.guessed({ code: name, type }, expr);
  }

  into(expr: Tree.Expr, destination: Destination): void {
    if (isBranching(expr)) this.keeping(() => this.branch(expr, destination));
    else this.deliver(this.value(expr), destination, spanOf(expr));
  }

  private branch(expr: Branching, destination: Destination): void {
    if (expr.kind === "block") this.out.block("", () => control.emitStatements(this, expr, destination));
    else if (expr.kind === "if") control.emitIf(this, expr, destination);
    else if (expr.kind === "coalesce") control.emitCoalesce(this, expr, destination);
    else if (expr.kind === "switch") control.emitSwitch(this, expr, destination);
    else if (expr.kind === "loop") emitLoop(this, expr, destination);
    else if (expr.kind === "for") emitFor(this, expr, destination);
    else control.emitTry(this, expr, destination);
  }

  private compute(expr: Exclude<Tree.Expr, Branching>): Operand {
    switch (expr.kind) {
      case "constant":
        return literals.emitConstant(this, expr.value);
      case "read":
      case "this":
        return placeOf(this, expr).value;
      case "missing":
        return literals.emitMissing(this, expr);
      case "qualified":
        return { code: this.out.hold(`${qualifiedSite(this, expr, expr.path)}.read()`), type: Kind.Any };
      case "pointer":
        return literals.emitPointer(this, expr.name);
      case "closure":
        return literals.emitClosure(this, expr.body);
      case "interpolation":
        return literals.emitInterpolation(this, expr);
      case "array":
        return literals.emitArray(this, expr);
      case "map":
        return literals.emitMap(this, expr);
      case "nativeCall":
        return emitWideProduct(this, expr) ?? emitNativeCall(this, expr);
      case "scriptCall":
        return emitScriptCall(this, expr);
      case "siteCall":
        return emitSiteCall(this, expr);
      case "keyword":
        return emitKeyword(this, expr);
      case "chain":
        return emitChain(this, expr);
      case "logical":
        return control.emitLogical(this, expr);
      case "assign":
        return emitAssign(this, expr);
      case "define":
        return emitDefine(this, expr);
      case "export":
        return emitExport(this, expr.target, expr.alias);
      case "import":
        return emitImport(this, expr);
      case "custom":
        return emitCustom(this, expr);
      case "escaped":
        return { code: "escaped.value", type: Kind.Any };
      case "probe":
        return emitProbe(this, expr);
      case "tooManyVariables":
        this.out.line(`${this.use("tooManyVariables")}(${this.place(expr.span)});`);
        return NEVER;
      default:
        control.emitJump(this, expr, this.returning);
        return NEVER;
    }
  }

  nested(body: Tree.Body, head: string, tail: string): void {
    this.out.add(writeFunction(this.unit, this.output, this.instance, body, { head, name: "", tail }));
  }

  /** The whole function, between `head` and `tail`. */
  write({ head, name, tail }: Setting): Statement {
    const { body, out } = this;
    if (body.kind === "function" || body.kind === "closure") this.writeCalled();
    else if (body.kind === "fragment") this.writeFragment();
    else this.writeEntered();
    const [parameters, variables] = [this.parameterNames(), out.variables()];
    const statements =
      out.pauses > 0 && !isGenerator(body)
        ? pausable(out.statements, [...parameters, ...variables], this.use("Suspension"))
        : out.statements;
    const header = `${head}function${isGenerator(body) ? "*" : ""} ${name}(${parameters.join(", ")})`;
    return block(
      header,
      [line(variables.length > 0 ? `let ${variables.join(", ")};` : ""), ...statements],
      tail,
    );
  }

  /** It returns what a `return` inside it gives. If it comes to its end instead, it leaves its value in `given`. */
  private writeFragment(): void {
    const { out, unit, body } = this;
    const returns = [...(unit.adopted?.keys() ?? [])].map((variable, index) =>
      adopt(this, variable, `given.slots[${index}]`),
    );
    const destination = {
      kind: "store",
      name: "given.value",
      type: Kind.Any,
      isDropped: unit.dropsResult,
    } as const;
    out.declare("scope", "given.scope");
    out.block("try", () => this.into(body.root, destination));
    out.block("finally", () => {
      for (const handBack of returns) out.line(handBack);
    });
    out.line("return given;");
  }

  private parameterNames(): string[] {
    const { kind, scope, params } = this.body;
    if (kind === "input") return [];
    if (kind === "script" || kind === "fragment") return ["d", "given", "self"];
    return [...(scope === "none" ? [] : ["given"]), "d", "c", "self", ...params.map(nameOf)];
  }

  private writeCalled(): void {
    const { out, body } = this;
    out.line(`if (d > ${this.unit.mode.callLevels}) ${this.use("tooDeep")}(c);`);
    out.block("try", () => this.writeEntered());
    out.block("catch (thrown)", () =>
      out.line(`throw ${this.use("leave")}(thrown, ${this.output.literal(body.name)}, c);`),
    );
  }

  private scopeCode(): string | undefined {
    const { kind, scope, isDynamic } = this.body;
    if (kind === "closure") return isDynamic ? `${this.use("closureScope")}(captured)` : undefined;
    if (scope === "none") return isDynamic && kind !== "input" ? `new ${this.use("Variables")}()` : undefined;
    return isDynamic && scope === "borrow" ? `${this.use("closureScope")}(given.cells)` : "given";
  }

  private writeEntered(): void {
    const { out, body, instance } = this;
    const scope = this.scopeCode();
    if (scope) out.line(`const scope = ${scope};`);
    for (const outer of body.outers) {
      const found = scope && `scope.find(${this.output.literal(outer.name)})`;
      if (outer.storage === "outer") out.declare(nameOf(outer), found);
    }
    const keepsParameters = body.isDynamic && body.scope === "keep" && body.params.length > 0;
    const firstParameter = keepsParameters && out.hold("scope.cells.length");
    const types = body.parent ? [] : instance.params;
    const takenOver = this.output.takenOver(body, types);
    for (const [index, param] of body.params.entries())
      receiveParameter(this, param, types[index] ?? Kind.Any, takenOver & (1 << index));
    if (takenOver !== 0) out.line(`${this.use("active")}.handed = 0;`);
    this.tick(body.span);
    if (firstParameter) {
      out.block("try", () => this.writeRoot());
      out.block("finally", () => out.line(`scope.cells.splice(${firstParameter}, ${body.params.length});`));
    } else {
      this.writeRoot();
    }
  }

  private writeRoot(): void {
    const { body, unit } = this;
    const destination = { ...this.returning, isDropped: body.kind === "script" && unit.dropsResult };
    const write = () => control.emitBody(this, body.root, destination);
    if (!unit.realm.hooks.debugger || body.kind === "input" || body.kind === "script") {
      write();
      return;
    }
    const args = [
      frameAt(this, body.span),
      "c",
      this.output.literal(body.name),
      `[${body.params.map(nameOf).join(", ")}]`,
    ];
    this.out.block(`return yield* ${debuggerOf(this)}.call(${args.join(", ")}, function* ()`, write, "());");
  }
}

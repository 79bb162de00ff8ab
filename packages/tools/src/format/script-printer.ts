import type { Syntax } from "@rhaikit/engine";
import { forLoop, functionDefinition, ifChain, loop, switchOn, tryCatch, valueBlock } from "./blocks.ts";
import { binary, chain, closure, unary } from "./expressions.ts";
import type { Layout } from "./layout.ts";
import { argumentList, array, map } from "./lists.ts";
import { Printer } from "./printer.ts";

export class ScriptPrinter extends Printer {
  bare(node: Syntax.Node): Layout {
    switch (node.kind) {
      case "literal":
        return this.literal(node);
      // Their spacing may be part of their meaning.
      case "interpolation":
      case "custom":
        return this.tokens.verbatim(node.span);
      case "array":
        return array(this, node);
      case "map":
        return map(this, node);
      case "variable":
        return this.path(node);
      case "this":
        return this.token();
      case "group":
        return [this.token(), this.node(node.inner), this.token()];
      case "unary":
        return unary(this, node);
      case "binary":
        return binary(this, node);
      case "range":
        return [node.start ? this.node(node.start) : "", this.token(), node.end ? this.node(node.end) : ""];
      case "call":
        return [this.path(node), node.inCallerScope ? this.token() : "", argumentList(this, node.args)];
      case "chain":
        return chain(this, node);
      case "closure":
        return closure(this, node);
      case "block":
        return valueBlock(this, node);
      case "if":
        return ifChain(this, node);
      case "switch":
        return switchOn(this, node);
      case "loop":
        return loop(this, node);
      case "for":
        return forLoop(this, node);
      case "try":
        return tryCatch(this, node);
      case "function":
        return functionDefinition(this, node);
      case "jump":
        return [this.token(), node.value ? [" ", this.node(node.value)] : ""];
      case "let":
        return this.definition(node);
      case "assignment":
        return [this.node(node.target), this.spaced(), this.node(node.value)];
      case "import":
        return [this.token(), " ", this.node(node.path), this.alias(node)];
      case "export":
        return [this.token(), " ", this.token(), this.alias(node)];
    }
  }

  private literal({ span }: Syntax.Literal): Layout {
    const { tokens } = this;
    if (tokens.at("`")) return tokens.verbatim(span);
    // `()` and a negative number are two tokens.
    return tokens.lastOf(span) > tokens.index ? [this.token(), this.token()] : this.token();
  }

  private definition({ isExported, value }: Syntax.Let): Layout {
    const head = [isExported ? [this.token(), " "] : "", this.token(), " ", this.token()];
    return value ? [head, this.spaced(), this.node(value)] : head;
  }

  private alias({ alias }: Syntax.Import | Syntax.Export): Layout {
    return alias ? [this.spaced(), this.token()] : "";
  }
}

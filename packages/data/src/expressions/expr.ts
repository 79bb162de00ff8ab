import type { Steps } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { LimitError, quoted } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import type { Partition } from "../operations/keys.ts";
import { REDUCERS, type Reducer, type ReducerName } from "../operations/reducers.ts";
import type { Column } from "../table/column.ts";

/** Makes each cell from the cells in the same row of its inputs. */
export type Kernel = (inputs: Column[], job: Job) => Column;

/** Makes each cell from any of the cells in the same group. */
export type Window = (column: Column, groups: Partition) => Column;

export interface Aggregate {
  readonly kind: "aggregate";
  readonly reducer: () => Reducer;
  /** Its memory grows with the rows. */
  readonly keepsAll?: boolean;
}

/** What an expression does with its inputs. The first input of `over` is the value, and the others are keys. */
export type Step =
  | { readonly kind: "column" | "over" }
  | { readonly kind: "constant"; readonly cell: Datum }
  | { readonly kind: "array"; readonly column: Column }
  | { readonly kind: "cells"; readonly compute: Kernel }
  | { readonly kind: "closure"; readonly compute: (column: Column, job: Job) => Steps<Column> }
  | { readonly kind: "window"; readonly compute: Window }
  | Aggregate;

/** Keeps evaluation within the stack, and a loop such as `e = e + e` from asking for years of work. */
const MOST_STEPS = 1000;
const LONGEST_SETTING = 60;

function settingText(setting: Datum): string {
  const text = typeof setting === "string" ? quoted(setting) : cellText(setting) || "()";
  return text.length > LONGEST_SETTING * 2 ? `${text.slice(0, LONGEST_SETTING)}…` : text;
}

/** A description of a column, which a table evaluates. It never changes. */
export class Expr {
  readonly #size: number;

  /** `name` is that of the function, operator or column. `settings` are its other arguments, to be shown. */
  constructor(
    readonly name: string,
    readonly step: Step,
    readonly inputs: readonly Expr[] = [],
    private readonly settings: readonly Datum[] = [],
  ) {
    this.#size = inputs.reduce((size, input) => size + input.#size, 1);
    if (this.#size > MOST_STEPS) {
      throw new LimitError(
        `the expression has more steps than the limit of ${MOST_STEPS}; store a part of it with \`with_column\``,
      );
    }
  }

  static column(name: string): Expr {
    return new Expr(name, { kind: "column" });
  }

  static constant(cell: Datum): Expr {
    return new Expr("lit", { kind: "constant", cell });
  }

  static cells(name: string, compute: Kernel, inputs: readonly Expr[], settings?: readonly Datum[]): Expr {
    return new Expr(name, { kind: "cells", compute }, inputs, settings);
  }

  reduced(how: ReducerName): Expr {
    return new Expr(how, { kind: "aggregate", reducer: REDUCERS[how], keepsAll: how === "median" }, [this]);
  }

  window(name: string, compute: Window, settings?: readonly Datum[]): Expr {
    return new Expr(name, { kind: "window", compute }, [this], settings);
  }

  /** The first of its parts that passes the test, from the outside in. */
  find(test: (part: Expr) => boolean): Expr | undefined {
    if (test(this)) return this;
    for (const input of this.inputs) {
      const found = input.find(test);
      if (found) return found;
    }
    return undefined;
  }

  /** As a script would write it. */
  toString(): string {
    const { name, step, inputs } = this;
    if (step.kind === "column") return `col(${quoted(name)})`;
    if (step.kind === "constant") return settingText(step.cell);
    if (step.kind === "array") return "[…]";
    const [first, ...others] = inputs.map((input) => (input.#isOperator ? `(${input})` : String(input)));
    if (this.#isOperator) return others.length > 0 ? `${first} ${name} ${others[0]}` : name + first;
    const receiver = inputs[0].step.kind === "constant" ? `lit(${first})` : first;
    return `${receiver}.${name}(${[...others, ...this.settings.map(settingText)].join(", ")})`;
  }

  get #isOperator(): boolean {
    return this.step.kind === "cells" && !/^\w/.test(this.name);
  }
}

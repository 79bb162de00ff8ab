/** The syntax tree. Every node's `span` covers all of its text, without a closing `;`. */
import type { Span } from "../diagnostics/source.ts";

interface Spanned {
  readonly span: Span;
}

export interface Name extends Spanned {
  readonly text: string;
}

export type Literal = Spanned & { readonly kind: "literal" } & (
    | { readonly type: "unit"; readonly value: undefined }
    | { readonly type: "bool"; readonly value: boolean }
    | { readonly type: "int"; readonly value: number | bigint }
    | { readonly type: "float"; readonly value: number }
    | { readonly type: "char" | "string"; readonly value: string }
  );

export interface Interpolation extends Spanned {
  readonly kind: "interpolation";
  readonly parts: readonly (string | Block)[];
}

export interface ArrayLiteral extends Spanned {
  readonly kind: "array";
  readonly items: readonly Node[];
}

export interface MapLiteral extends Spanned {
  readonly kind: "map";
  readonly entries: readonly { readonly key: Name; readonly value: Node }[];
}

/** `x`, or `a::b::x` with the modules in `path`. */
export interface Variable extends Spanned {
  readonly kind: "variable";
  readonly path: readonly Name[];
  readonly name: Name;
}

export interface This extends Spanned {
  readonly kind: "this";
}

export interface Group extends Spanned {
  readonly kind: "group";
  readonly inner: Node;
}

export interface Unary extends Spanned {
  readonly kind: "unary";
  readonly operator: Name;
  readonly operand: Node;
}

/** Every infix operator but the ranges, custom ones included. */
export interface Binary extends Spanned {
  readonly kind: "binary";
  readonly operator: Name;
  readonly left: Node;
  readonly right: Node;
}

export interface RangeLiteral extends Spanned {
  readonly kind: "range";
  readonly operator: Name;
  readonly start: Node | undefined;
  readonly end: Node | undefined;
}

export interface Call extends Spanned {
  readonly kind: "call";
  readonly path: readonly Name[];
  readonly name: Name;
  readonly args: readonly Node[];
  /** Written `f!()`. */
  readonly inCallerScope: boolean;
}

/** One link of a chain; `isOptional` is written `?.` or `?[`. */
export type Step = Spanned & { readonly isOptional: boolean } & (
    | { readonly kind: "property"; readonly name: Name }
    | { readonly kind: "index"; readonly index: Node }
    | { readonly kind: "method"; readonly name: Name; readonly args: readonly Node[] }
  );

export interface Chain extends Spanned {
  readonly kind: "chain";
  readonly root: Node;
  readonly steps: readonly Step[];
}

export interface Closure extends Spanned {
  readonly kind: "closure";
  readonly params: readonly Name[];
  readonly body: Node;
}

export interface Block extends Spanned {
  readonly kind: "block";
  readonly statements: readonly Node[];
}

export interface If extends Spanned {
  readonly kind: "if";
  readonly condition: Node;
  readonly consequent: Block;
  readonly alternative: Block | If | undefined;
}

export interface SwitchArm extends Spanned {
  /** Empty for `_`. */
  readonly patterns: readonly Node[];
  readonly guard: Node | undefined;
  readonly body: Node;
}

export interface Switch extends Spanned {
  readonly kind: "switch";
  readonly subject: Node;
  readonly arms: readonly SwitchArm[];
}

export interface Loop extends Spanned {
  readonly kind: "loop";
  readonly form: "loop" | "while" | "do-while" | "do-until";
  readonly condition: Node | undefined;
  readonly body: Block;
}

export interface For extends Spanned {
  readonly kind: "for";
  readonly variable: Name;
  readonly counter: Name | undefined;
  readonly iterable: Node;
  readonly body: Block;
}

export interface Jump extends Spanned {
  readonly kind: "jump";
  readonly keyword: "return" | "break" | "continue" | "throw";
  readonly value: Node | undefined;
}

export interface Try extends Spanned {
  readonly kind: "try";
  readonly body: Block;
  readonly variable: Name | undefined;
  readonly handler: Block;
}

export interface Let extends Spanned {
  readonly kind: "let";
  readonly name: Name;
  readonly isConstant: boolean;
  readonly isExported: boolean;
  readonly value: Node | undefined;
}

export interface Assignment extends Spanned {
  readonly kind: "assignment";
  /** `=`, `+=` and so on. */
  readonly operator: Name;
  readonly target: Node;
  readonly value: Node;
}

export interface Import extends Spanned {
  readonly kind: "import";
  readonly path: Node;
  readonly alias: Name | undefined;
}

export interface Export extends Spanned {
  readonly kind: "export";
  readonly name: Name;
  readonly alias: Name | undefined;
}

export interface FunctionDefinition extends Spanned {
  readonly kind: "function";
  readonly name: Name;
  readonly params: readonly Name[];
  readonly access: "public" | "private";
  /** As `type_of` spells it. */
  readonly thisType: string | undefined;
  /** Doc-comments with their markers; a run of `///` lines is one. */
  readonly comments: readonly string[];
  readonly body: Block;
}

/** What a marker of a custom syntax matched. */
export interface CustomInput extends Spanned {
  readonly text: string;
  readonly node: Node;
}

export interface Custom extends Spanned {
  readonly kind: "custom";
  readonly keyword: string;
  readonly inputs: readonly CustomInput[];
  /** Whatever its parser noted on the way. */
  readonly state: Record<string, unknown>;
  /** Ends in `}` or `;`, and so needs no `;` of its own. */
  readonly isSelfTerminated: boolean;
}

export type Node =
  | Literal
  | Interpolation
  | ArrayLiteral
  | MapLiteral
  | Variable
  | This
  | Group
  | Unary
  | Binary
  | RangeLiteral
  | Call
  | Chain
  | Closure
  | Block
  | If
  | Switch
  | Loop
  | For
  | Jump
  | Try
  | Let
  | Assignment
  | Import
  | Export
  | FunctionDefinition
  | Custom;

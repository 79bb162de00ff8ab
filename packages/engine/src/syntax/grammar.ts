import type { Position } from "../diagnostics/source.ts";
import type { Token } from "./lexer.ts";

/** Gives the next symbol or marker of a custom syntax, or undefined at its end. */
export type CustomParse = (
  symbols: readonly string[],
  lookAhead: string,
  state: Record<string, unknown>,
) => string | undefined;

export interface CustomGrammar {
  readonly parse: CustomParse;
  readonly lookAhead: boolean;
  readonly changesScope: boolean;
}

export interface VariableDefinition {
  readonly name: string;
  readonly isConst: boolean;
  readonly nestingLevel: number;
  readonly willShadow: boolean;
  readonly isRuntime: boolean;
}

export interface GrammarSettings {
  readonly maxExprDepth: number;
  readonly maxFunctionExprDepth: number;
  readonly maxFunctions: number;
  readonly maxStringSize: number;
  readonly maxArraySize: number;
  readonly maxMapSize: number;
  readonly strictVariables: boolean;
  readonly allowLooping: boolean;
  readonly allowShadowing: boolean;
  readonly allowAnonymousFn: boolean;
  readonly allowIfExpression: boolean;
  readonly allowSwitchExpression: boolean;
  readonly allowLoopExpressions: boolean;
  readonly allowStatementExpression: boolean;
}

/** What a host has added to the language, or taken from it. */
export class Dialect {
  readonly disabled = new Set<string>();
  readonly operators = new Map<string, number>();
  readonly syntaxes = new Map<string, CustomGrammar>();
  /** Punctuation that only this dialect has, the longest first. */
  readonly symbols: string[] = [];
}

/** All that the parser asks of an engine. */
export interface Grammar {
  readonly settings: GrammarSettings;
  readonly dialect: Dialect;
  hasFunction(name: string): boolean;
  /** Whether a name that the script does not define will be there. Asked in strict mode only. */
  hasVariable(name: string): boolean;
  hasModule(name: string): boolean;
  readonly mayDefine: ((definition: VariableDefinition) => boolean) | undefined;
  /** Gives the text of a token to read in place of this one. */
  readonly replaceToken: ((token: Token, position: Position) => string | undefined) | undefined;
}

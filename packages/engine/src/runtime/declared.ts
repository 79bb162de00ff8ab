/** What `define` was told of a function, as errors, the reference and editors show it. */

export interface DeclaredParameter {
  readonly name: string;
  /** Such as `i64`, `string | [string]` or `"left" | "inner"`. */
  readonly type: string;
  readonly isOptional: boolean;
  /** It stands for any number of further arguments. */
  readonly isRest: boolean;
  /** As a script would write it, if it is a number, a bool or a string. */
  readonly fallback: string | undefined;
  readonly doc: string | undefined;
  /** The only strings that it takes. */
  readonly choices: readonly string[] | undefined;
  /** The only keys that it takes, if it is a map of options. */
  readonly options: readonly DeclaredParameter[] | undefined;
}

/** It is the same for all the overloads that optional and union parameters make. */
export interface DeclaredFunction {
  /** Such as `mean(x: array, dim?: i64) -> f64`. */
  readonly signature: string;
  readonly params: readonly DeclaredParameter[];
  readonly returns: string;
}

/** Its constructor may be private. */
export interface Class<T = object> {
  readonly prototype: T;
  readonly name: string;
}

export interface TypeNames {
  nameOf(hostClass: Class): string | undefined;
}

// Rust's regex syntax is RE2's, except that its classes know Unicode and that it has `\u` escapes
// and a verbose mode. This rewrites those parts.

const WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}`;

const CLASS_MEMBERS: Readonly<Record<string, () => string>> = {
  "\\d": () => String.raw`\p{Nd}`,
  "\\D": () => String.raw`\P{Nd}`,
  "\\s": () => String.raw`\p{White_Space}`,
  "\\S": () => String.raw`\P{White_Space}`,
  "\\w": () => WORD,
  "\\W": nonWordRanges,
};

const TOKEN =
  /\\[pPxuU]\{[^}]{0,64}\}|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}|\\.|\[:\^?[a-z]+:\]|\(\?[a-zA-Z-]+[:)]|\[\^?\]?|&&|./suy;

let cachedNonWord: string | undefined;

/** Inside brackets, the complement of several classes can only be spelled out. */
function nonWordRanges(): string {
  if (cachedNonWord !== undefined) return cachedNonWord;
  const word = new RegExp(`[${WORD}]`, "u");
  const end = 0x110000;
  let start: number | undefined;
  cachedNonWord = "";
  for (let point = 0; point <= end; point++) {
    const belongs = point < end && !word.test(String.fromCodePoint(point));
    if (belongs) start ??= point;
    else if (start !== undefined) {
      cachedNonWord += `\\x{${start.toString(16)}}-\\x{${(point - 1).toString(16)}}`;
      start = undefined;
    }
  }
  return cachedNonWord;
}

class Translation {
  #at = 0;
  #isVerbose = false;
  #isUnicode = true;

  constructor(readonly pattern: string) {}

  run(): string {
    let result = "";
    for (let token = this.#next(); token !== undefined; token = this.#next()) {
      if (/^\(\?[a-zA-Z-]/.test(token)) result += this.#flags(token);
      else if (token === "(") result += this.#group();
      else if (token.startsWith("[") && !token.startsWith("[:")) result += token + this.#classMembers();
      else if (token === "\\W" && this.#isUnicode) result += `[^${WORD}]`;
      else result += this.#isShorthand(token) ? `[${CLASS_MEMBERS[token]()}]` : this.#plain(token);
    }
    return result;
  }

  #next(): string | undefined {
    for (;;) {
      TOKEN.lastIndex = this.#at;
      const token = TOKEN.exec(this.pattern)?.[0];
      if (token === undefined) return undefined;
      this.#at += token.length;
      if (!this.#isVerbose || !/^[\s#]/.test(token)) return token;
      if (token === "#") this.#at = this.pattern.indexOf("\n", this.#at) + 1 || this.pattern.length;
    }
  }

  #group(): string {
    if (/^\?<?[=!]/.test(this.pattern.slice(this.#at, this.#at + 3)))
      throw new Error("look-around is not supported");
    return "(";
  }

  /** RE2 knows neither `x` nor `u`, so they are applied here, to the rest of the pattern. */
  #flags(token: string): string {
    const [on, off = ""] = token.slice(2, -1).split("-");
    this.#isVerbose = (this.#isVerbose || on.includes("x")) && !off.includes("x");
    this.#isUnicode = (this.#isUnicode || on.includes("u")) && !off.includes("u");
    const rest = token.replace(/[xu]/g, "").replace(/-(?=[:)])/, "");
    return rest === "(?)" ? "" : rest;
  }

  #classMembers(): string {
    let members = "";
    for (let token = this.#next(); token !== undefined; token = this.#next()) {
      if (token === "]") return `${members}]`;
      if (token === "&&") throw new Error("the intersection of classes (&&) is not supported");
      if (token === "[]" || token === "[^]") return members + token;
      if (token === "[" || token === "[^")
        throw new Error("nested classes are not supported; write \\[ for a bracket");
      members += this.#isShorthand(token) ? CLASS_MEMBERS[token]() : this.#plain(token);
    }
    return members;
  }

  #isShorthand(token: string): boolean {
    return this.#isUnicode && Object.hasOwn(CLASS_MEMBERS, token);
  }

  #plain(token: string): string {
    return token.replace(/^\\[uU]\{?([\da-fA-F]+)\}?$/, "\\x{$1}");
  }
}

export function toRe2Syntax(pattern: string): string {
  return new Translation(pattern).run();
}

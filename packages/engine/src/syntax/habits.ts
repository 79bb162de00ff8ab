/** Advice for what people bring from JavaScript, Python and MATLAB. */

const UNIT = "the absence of a value is written `()`";
const CLOSURE = "a closure is written `|x| x + 1`";
const FUNCTION = "a function is written `fn name(a, b) { … }`";
const ELSE_IF = "write `else if`";
const BRACES = "a block is written in braces: `if x { … }`";
const FLOAT_CONSTANT = "write `1.0 / 0.0` for infinity and `0.0 / 0.0` for NaN";

/** By the token at which a parse fails, or the word just before it. */
export const SYNTAX_HABITS: ReadonlyMap<string, string> = new Map([
  ["var", "declare a variable with `let`"],
  ["null", UNIT],
  ["nil", UNIT],
  ["void", UNIT],
  ["===", "write `==`, which never converts between types"],
  ["!==", "write `!=`, which never converts between types"],
  ["~", "write `!` for not, and `!=` for not equal"],
  ["++", "write `x += 1`"],
  ["--", "write `x -= 1`"],
  ["?", "write `if condition { a } else { b }`, which is an expression"],
  ["=>", CLOSURE],
  ["lambda", CLOSURE],
  ["@", CLOSURE],
  ["->", "functions have no declared types"],
  [":=", "declare with `let x = …`, and assign with `x = …`"],
  ["<-", "assign with `=`; to compare with a negative number, write `< -`"],
  ["...", "a range is written `a..b` or `a..=b`"],
  ["#", "a comment starts with `//`, and a map with `#{`"],
  ["%", "a comment starts with `//`"],
  ["def", FUNCTION],
  ["function", FUNCTION],
  ["func", FUNCTION],
  ["class", "there are no classes; use a map, with closures that read `this`"],
  ["elif", ELSE_IF],
  ["elseif", ELSE_IF],
  ["elsif", ELSE_IF],
  ["end", BRACES],
  ["then", BRACES],
  ["and", "write `&&`"],
  ["or", "write `||`"],
  ["not", "write `!`"],
  ["is", "compare with `==`"],
  ["of", "write `for item in items { … }`"],
  ["mut", "every `let` variable can be changed; leave out `mut`"],
  ["match", "write `switch value { 1 => …, _ => … }`"],
  ["case", "a case of a `switch` is written `1 => …,`"],
  ["default", "the last case of a `switch` is written `_ => …`"],
  ["await", "calls wait by themselves; leave out `await`"],
  ["async", "calls wait by themselves; leave out `async`"],
  ["except", "write `catch (error) { … }`"],
  ["finally", "there is no `finally`; put the code after the `catch` block"],
  ["raise", "write `throw`"],
]);

/** By the name of a variable that does not exist. */
export const VARIABLE_HABITS: ReadonlyMap<string, string> = new Map([
  ["None", UNIT],
  ["undefined", UNIT],
  ["True", "write `true`"],
  ["False", "write `false`"],
  ["self", "a method's receiver is `this`"],
  ["console", "print with `print(value)`"],
  ["Math", "maths functions need no prefix: `sqrt(x)`, `PI()`"],
  ["math", "maths functions need no prefix: `sqrt(x)`, `PI()`"],
  ["PI", "it is a function: `PI()`"],
  ["NaN", FLOAT_CONSTANT],
  ["Infinity", FLOAT_CONSTANT],
  ["end", "count from the end with a negative index: `a[-1]`"],
]);

/** What Rhai calls a function or property that other languages name otherwise. */
export const RENAMED: ReadonlyMap<string, string> = new Map([
  ["length", "len"],
  ["size", "len"],
  ["includes", "contains"],
  ["has", "contains"],
  ["str", "to_string"],
  ["num2str", "to_string"],
  ["float", "to_float"],
  ["disp", "print"],
  ["println", "print"],
  ["typeof", "type_of"],
  ["type", "type_of"],
  ["upper", "to_upper"],
  ["lower", "to_lower"],
  ["toUpperCase", "to_upper"],
  ["toLowerCase", "to_lower"],
  ["strip", "trim"],
  ["substring", "sub_string"],
  ["slice", "extract"],
  ["every", "all"],
  ["ceil", "ceiling"],
  ["extend", "append"],
]);

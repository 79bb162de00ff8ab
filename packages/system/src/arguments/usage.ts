import type { CommandLine, Input } from "./command-line.ts";

const PLACEHOLDERS = { string: "TEXT", int: "N", float: "X", bool: "" };

function spelling({ shown, type, fallback }: Input): string {
  if (type === "bool") return fallback === true ? `--[no-]${shown.slice(2)}` : shown;
  return `${shown} ${PLACEHOLDERS[type]}`;
}

function explanation({ help, choices, fallback, required, isList, env, shown }: Input): string {
  const isFlag = shown.startsWith("--");
  const usual = fallback === undefined || fallback === false ? "" : [fallback].flat().join(", ");
  const notes = [
    choices && `one of ${choices.join(", ")}`,
    isFlag && required && "required",
    isFlag && isList && "may be repeated",
    usual && `default: ${usual}`,
    env && `variable: ${env}`,
  ].filter(Boolean);
  return [help, notes.length > 0 && `(${notes.join("; ")})`].filter(Boolean).join(" ");
}

function synopsis({ flags, operands }: CommandLine): string[] {
  const operandWords = operands.map(({ shown, isList, required }) => {
    const word = isList ? `${shown}...` : shown;
    return required ? word : `[${word}]`;
  });
  return ["[FLAGS]", ...flags.filter(({ required }) => required).map(spelling), ...operandWords];
}

export function usageOf(line: CommandLine, program: string): string {
  const { about, flags, operands } = line;
  const helpShort = flags.some(({ short }) => short === "h") ? "    " : "-h, ";
  const sections = {
    Arguments: operands.map((operand) => [operand.shown, explanation(operand)]),
    Flags: [
      ...flags.map((flag) => [
        (flag.short ? `-${flag.short}, ` : "    ") + spelling(flag),
        explanation(flag),
      ]),
      [`${helpShort}--help`, "Show this help"],
    ],
  };
  const width = Object.values(sections)
    .flat()
    .reduce((widest, [left]) => Math.max(widest, left.length), 0);
  const tables = Object.entries(sections)
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) =>
      [`${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd())].join("\n"),
    );
  return `${[about, `Usage: ${[program, ...synopsis(line)].join(" ")}`, ...tables].filter(Boolean).join("\n\n")}\n`;
}

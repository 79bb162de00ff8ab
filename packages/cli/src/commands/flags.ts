import { Flags, type Interfaces } from "@oclif/core";
import { type Flag, type FlagTable, type FlagValue, SESSION_FLAGS } from "../session/flags.ts";

export { sessionOptions } from "../session/flags.ts";

const REPEATABLE = { multiple: true, multipleNonGreedy: true } as const;

type OclifFlags<Table extends FlagTable> = {
  [Name in keyof Table]: Interfaces.Flag<FlagValue<Table[Name]> | undefined>;
};

function oclifFlag({ type, multiple, ...help }: Flag): unknown {
  if (type === "boolean") return Flags.boolean(help);
  return multiple ? Flags.string({ ...REPEATABLE, ...help }) : Flags.string(help);
}

export function oclifFlags<Table extends FlagTable>(table: Table): OclifFlags<Table> {
  const entries = Object.entries(table).map(([name, flag]) => [name, oclifFlag(flag)]);
  return Object.fromEntries(entries);
}

export const sessionFlags = oclifFlags(SESSION_FLAGS);

export const packageFlags = { package: sessionFlags.package };

export const defineFlags = { define: sessionFlags.define };

export const definitionsFlags = {
  definitions: Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    summary: "A .d.rhai file that declares the functions of a host.",
  }),
};

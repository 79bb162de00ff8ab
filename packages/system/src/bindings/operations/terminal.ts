// Speaks with the person who runs the script.
import {
  type ArgOf,
  type Define,
  type Module,
  type ParamSpec,
  param,
  type Range,
  raw,
  type Value,
  values,
} from "@rhaikit/engine";
import { hostOf, type Progress } from "@rhaikit/host";
import { endOf } from "../run-end.ts";

/** Items whose loop shows how far it is. */
class Tracked {
  constructor(readonly iterate: () => Iterable<unknown>) {}
}

interface Items {
  count: number;
  each(): Iterable<unknown>;
}

function itemsOfRange({ start, end, inclusive }: Range): Items {
  const [first, last] = [BigInt(start), BigInt(end) - (inclusive ? 0n : 1n)];
  return {
    count: Math.max(Number(last - first) + 1, 0),
    *each() {
      for (let number = first; number <= last; number++) yield number;
    },
  };
}

function itemsOfArray(array: Value): Items {
  const items = values.itemsOf(array);
  return { count: items.length, each: () => items.map(raw) };
}

const itemsParam = param.kind(
  [param.kind("arrayValue", { read: itemsOfArray }), param.kind("range", { read: itemsOfRange })],
  {},
);

export function declareProgress(define: Define, module: Module): void {
  define("eprint", {
    params: { value: "value" },
    returns: "unit",
    doc: "Prints a value and a line end to stderr, which leaves stdout for the script's result.",
    example: 'eprint("fetching");',
    run: ({ value }, ctx) => hostOf(ctx.engine).stderr.write(`${ctx.engine.toText(value)}\n`),
  });

  module.registerType(Tracked, {
    name: "Progress",
    doc: "Items whose `for` loop shows a bar on a terminal.",
  });
  module.registerIterator(Tracked, (tracked) => tracked.iterate());

  define("progress", {
    params: { items: itemsParam, label: param.optional("string", "") },
    returns: Tracked,
    doc: "The items, for a `for` loop that shows a bar on stderr if that is a terminal.",
    example: 'let total = 0;\nfor n in progress(1..=4, "Adding") { total += n; }\ntotal // => 10',
    run({ items, label }, ctx) {
      const end = endOf(ctx);
      return new Tracked(function* () {
        const display: Progress = hostOf(ctx.engine).progress(label, items.count);
        const withdraw = end.addCleanup(display.finish);
        try {
          let done = 0;
          for (const item of items.each()) {
            display.update(done++);
            yield item;
          }
        } finally {
          withdraw();
          display.finish();
        }
      });
    },
  });
}

function fallbackOption<const Spec extends ParamSpec>(spec: Spec) {
  const doc = "The answer where there is no terminal, and the one that Enter gives where there is.";
  return param.options({ fallback: param.optional(param.kind<Spec, ArgOf<Spec>>(spec, { doc })) });
}

// The examples are functions, so that no test of them stops to ask.
export function declarePrompts(define: Define): void {
  const textParams = {
    text: "string",
    opts: fallbackOption("string"),
  } as const;

  define("prompt", {
    params: textParams,
    returns: "string",
    doc: "Asks for a line of text. With no terminal it gives the fallback, or throws.",
    example: 'fn ask_name() { prompt("Name of the release?", #{ fallback: "next" }) }',
    runAsync: ({ text, opts }, { engine, signal }) => hostOf(engine).prompts.text({ text, ...opts, signal }),
  });

  define("password", {
    params: textParams,
    returns: "string",
    doc: "As `prompt`, without showing what is typed. The answer is a `secret`.",
    example: 'fn token() { env("API_TOKEN") ?? password("Token?") }',
    runAsync: ({ text, opts }, { engine, signal }) =>
      hostOf(engine).prompts.password({ text, ...opts, signal }),
  });

  define("confirm", {
    params: { text: "string", opts: fallbackOption("bool") },
    returns: "bool",
    doc: "Asks for yes or no. With no terminal it gives the fallback, or throws.",
    example: 'fn check() { if !confirm("Deploy?", #{ fallback: false }) { exit(1); } }',
    runAsync: ({ text, opts }, { engine, signal }) =>
      hostOf(engine).prompts.confirm({ text, ...opts, signal }),
  });

  define("choose", {
    params: {
      text: "string",
      options: "arrayValue",
      opts: fallbackOption("value"),
    },
    returns: "value",
    doc: "Asks for one of an array's items. With no terminal it gives the fallback, or throws.",
    example: 'fn ask_stage() { choose("Where to?", ["test", "live"], #{ fallback: "test" }) }',
    async runAsync({ text, options, opts }, { engine, signal }) {
      const items = values.itemsOf(options);
      if (items.length === 0)
        throw new Error(`cannot ask ${JSON.stringify(text)}: there is nothing to choose from`);
      const wanted = opts.fallback === undefined ? undefined : engine.toDebug(opts.fallback);
      const fallback =
        wanted === undefined ? undefined : items.findIndex((item) => engine.toDebug(item) === wanted);
      if (fallback === -1) throw new Error(`the fallback ${wanted} is none of the options`);
      const labels = items.map((item) => engine.toText(item));
      return items[await hostOf(engine).prompts.choose({ text, fallback, signal }, labels)];
    },
  });
}

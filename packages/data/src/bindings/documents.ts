/** Reading, writing and editing the formats that hold a value. */
import { type CallContext, type Define, param, RhaiError, readUsualJson, type Value } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Report } from "../core/job.ts";
import {
  type Content,
  DOCUMENT_FORMATS,
  type DocumentFormat,
  type DocumentFormatName,
  JSON_OPTIONS,
  JSONL_FILE_OPTIONS,
  READ_OPTIONS,
  SETTINGS_OPTIONS,
  WRITE_OPTIONS,
  writeDocument,
} from "../formats/documents.ts";
import { jsonlFile } from "../formats/json/file.ts";
import { JsonSyntaxError, VALUES_PER_TICK } from "../formats/json/parse.ts";
import { joinText, writeWhole } from "../io/sink.ts";
import { type Call, callOf, tableIn, toDocument, toValue } from "./convert.ts";
import { openSource } from "./input.ts";

interface Described {
  readonly format: DocumentFormatName;
  /** What the format is called, and what reading it gives. */
  readonly title: string;
  readonly result: string;
  readonly returns: "value" | "arrayValue" | "mapValue";
  /** A value in its debug form, which is also a script, and its text. */
  readonly value: string;
  readonly text: string;
}

const DESCRIBED: readonly Described[] = [
  {
    format: "json",
    title: "JSON",
    result: "any value, keeping 1 apart from 1.0; comments and trailing commas are allowed",
    returns: "value",
    value: "[1, 2.0, ()]",
    text: "[1,2.0,null]",
  },
  {
    format: "jsonl",
    title: "JSON Lines",
    result: "an array with an item for each line",
    returns: "arrayValue",
    value: '[#{"n": 1}, #{"n": 2}]',
    text: '{"n":1}\n{"n":2}\n',
  },
  {
    format: "yaml",
    title: "one YAML document",
    result: "any value, by YAML 1.2 with merges",
    returns: "value",
    value: '#{"replicas": 2}',
    text: "replicas: 2\n",
  },
  {
    format: "yaml_all",
    title: "several YAML documents",
    result: "an array",
    returns: "arrayValue",
    value: '[#{"id": 1}, #{"id": 2}]',
    text: "id: 1\n---\nid: 2\n",
  },
  {
    format: "toml",
    title: "TOML",
    result: "a map, with dates as ISO strings",
    returns: "mapValue",
    value: '#{"server": #{"port": 80}}',
    text: "[server]\nport = 80\n",
  },
  {
    format: "ini",
    title: "INI",
    result: "a map of sections, whose values are all strings",
    returns: "mapValue",
    value: '#{"server": #{"port": "80"}}',
    text: "[server]\nport = 80\n",
  },
  {
    format: "env",
    title: ".env settings",
    result: "a map of strings, with nothing expanded",
    returns: "mapValue",
    value: '#{"PORT": "80"}',
    text: "PORT=80\n",
  },
  {
    format: "xml",
    title: "XML",
    result: "its root element, a map of `name`, `attrs`, `text` and `children`",
    returns: "mapValue",
    value: '#{"attrs": #{}, "children": [], "name": "a", "text": "1"}',
    text: '<?xml version="1.0" encoding="UTF-8"?>\n<a>1</a>\n',
  },
];

/** A table stays one, so that it is written a row at a time and in its own order of columns. */
const contentParam = param.kind("value", {
  read: (given, _, ctx): Content => tableIn(given) ?? toDocument(given, callOf(ctx)),
});

/** Rhai's own `parse_json` also takes the spellings of scripts, such as `#{a: ()}`, and has its own kind of error. */
function parseAsRhai(text: string, error: JsonSyntaxError, { engine }: Call): Value {
  try {
    return engine.parseJson(text);
  } catch (other) {
    const isLimit = other instanceof RhaiError && other.kind === "DataTooLarge";
    throw isLimit ? other : new RhaiError("Parsing", error.message, { cause: error });
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The engine's reader makes values directly, several times faster. It is lenient, as only a map may be here. */
function usualJson(text: string, ctx: CallContext): Value {
  const read = text.startsWith("{") || isJson(text) ? readUsualJson(text) : undefined;
  if (read && read.count >= VALUES_PER_TICK) ctx.tick(read.count - (read.count % VALUES_PER_TICK));
  return read?.value;
}

const fileExample = ({ format, value }: Described): string =>
  `write_${format}("file", ${value}); read_${format}("file") // => ${value}`;

function defineReaders(define: Define, described: Described): void {
  const { format, title, result, returns, value, text } = described;
  const { read }: DocumentFormat = DOCUMENT_FORMATS[format];
  const { encoding, ...ofText } = format === "ini" || format === "env" ? SETTINGS_OPTIONS : READ_OPTIONS;
  define(`read_${format}`, {
    params: { path: pathParam, opts: param.options({ encoding, ...ofText }) },
    returns,
    doc: `Reads ${title} from a file or URL as ${result}.`,
    example: fileExample(described),
    waits: true,
    *steps({ path, opts }, ctx) {
      const call = callOf(ctx);
      const source = yield* openSource(path, call);
      return toValue(read(source, new Report(call, source.name, opts.quiet), opts), call);
    },
  });
  define(`parse_${format}`, {
    params: { text: "string", opts: param.options(ofText) },
    returns,
    doc: `Reads ${title} from text as ${result}.`,
    example: `parse_${format}(${JSON.stringify(text)}) // => ${value}`,
    run({ text: given, opts }, ctx) {
      const usual = format === "json" ? usualJson(given, ctx) : undefined;
      if (usual !== undefined) return usual;
      const call = callOf(ctx);
      try {
        return toValue(read(given, new Report(call, `parse_${format}`, opts.quiet), opts), call);
      } catch (error) {
        if (format === "json" && error instanceof JsonSyntaxError) return parseAsRhai(given, error, call);
        throw error;
      }
    },
  });
}

function defineWriters(define: Define, described: Described): void {
  const { format, title, value, text } = described;
  const { write }: DocumentFormat = DOCUMENT_FORMATS[format];
  const style = format === "json" ? JSON_OPTIONS : WRITE_OPTIONS;
  define(`write_${format}`, {
    params: {
      path: pathParam,
      value: contentParam,
      opts: param.options(format === "jsonl" ? JSONL_FILE_OPTIONS : style),
    },
    returns: "unit",
    doc: `Writes a value as ${title}, atomically.`,
    example: fileExample(described),
    run({ path, value: content, opts }, ctx) {
      const report = Report.onOutput(callOf(ctx), path, opts.quiet);
      if (format === "jsonl") writeWhole(jsonlFile(path, opts, report), content);
      else writeDocument(format, path, content, opts, report);
    },
  });
  define(`to_${format}`, {
    params: { value: contentParam, opts: param.options(style) },
    returns: "string",
    doc: `Gives a value as the text of ${title}.`,
    example: `to_${format}(${value}) // => ${JSON.stringify(text)}`,
    run({ value: content, opts }, ctx) {
      const report = new Report(callOf(ctx), `to_${format}`, opts.quiet);
      return joinText(write(content, report, opts), report.job);
    },
  });
}

export function defineDocuments(define: Define): void {
  for (const described of DESCRIBED) {
    defineReaders(define, described);
    defineWriters(define, described);
  }
}

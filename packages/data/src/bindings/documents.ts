/** Reading, writing and editing the formats that hold a value. */
import { type ParamType, RhaiError, type Value } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { Report } from "../core/job.ts";
import { keyPath } from "../core/key-path.ts";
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
import { editFile } from "../formats/edit.ts";
import { jsonEditor } from "../formats/json/edit.ts";
import { jsonlFile } from "../formats/json/file.ts";
import { JsonSyntaxError } from "../formats/json/parse.ts";
import { tomlEditor } from "../formats/toml/edit.ts";
import { yamlEditor } from "../formats/yaml/edit.ts";
import { joinText, writeWhole } from "../io/sink.ts";
import { type Call, tableIn, toDocument, toValue } from "./convert.ts";
import type { Declarations, Parameter } from "./declare.ts";
import { openSource } from "./input.ts";
import { checked, options, PATH, string } from "./parameters.ts";

interface Described {
  readonly format: DocumentFormatName;
  /** What the format is called, and what reading it gives. */
  readonly title: string;
  readonly result: string;
  readonly returns: ParamType;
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

const DOCUMENT: Parameter<Datum> = { name: "value", types: ["value"], read: toDocument };

/** A table stays one, so that it is written a row at a time and in its own order of columns. */
const CONTENT: Parameter<Content> = {
  ...DOCUMENT,
  read: (given: Value, call) => tableIn(given) ?? toDocument(given, call),
};

/** Rhai's own `parse_json` also takes the spellings of scripts, such as `#{a: ()}`, and has its own kind of error. */
function parseAsRhai(text: string, error: JsonSyntaxError, { engine }: Call): Value {
  try {
    return engine.parseJson(text);
  } catch (other) {
    const isLimit = other instanceof RhaiError && other.kind === "DataTooLarge";
    throw isLimit ? other : new RhaiError("Parsing", error.message, { cause: error });
  }
}

const fileExample = ({ format, value }: Described): string =>
  `write_${format}("file", ${value}); read_${format}("file") // => ${value}`;

function declareReaders(declare: Declarations, described: Described): void {
  const { format, title, result, returns, value, text } = described;
  const { read }: DocumentFormat = DOCUMENT_FORMATS[format];
  const isSettings = format === "ini" || format === "env";
  const { encoding, ...ofText } = isSettings ? SETTINGS_OPTIONS : READ_OPTIONS;
  declare.resumable(
    `read_${format}`,
    {
      params: [PATH, options({ encoding, ...ofText })],
      returns,
      waits: true,
      doc: `Reads ${title} from a file or URL as ${result}.`,
      example: fileExample(described),
    },
    function* ([path, given], call) {
      const source = yield* openSource(path, call);
      return toValue(read(source, new Report(call, source.name, given.quiet), given), call);
    },
  );
  declare.fn(
    `parse_${format}`,
    {
      params: [string("text"), options(ofText)],
      returns,
      doc: `Reads ${title} from text as ${result}.`,
      example: `parse_${format}(${JSON.stringify(text)}) // => ${value}`,
    },
    ([given, chosen], call) => {
      try {
        return toValue(read(given, new Report(call, `parse_${format}`, chosen.quiet), chosen), call);
      } catch (error) {
        if (format === "json" && error instanceof JsonSyntaxError) return parseAsRhai(given, error, call);
        throw error;
      }
    },
  );
}

function declareWriters(declare: Declarations, described: Described): void {
  const { format, title, value, text } = described;
  const { write }: DocumentFormat = DOCUMENT_FORMATS[format];
  const style = options(format === "json" ? JSON_OPTIONS : WRITE_OPTIONS);
  const writing = { doc: `Writes a value as ${title}, atomically.`, example: fileExample(described) };
  if (format === "jsonl") {
    declare.fn(
      "write_jsonl",
      { ...writing, params: [PATH, CONTENT, options(JSONL_FILE_OPTIONS)] },
      ([path, content, given], call) =>
        writeWhole(jsonlFile(path, given, Report.onOutput(call, path, given.quiet)), content),
    );
  } else {
    declare.fn(
      `write_${format}`,
      { ...writing, params: [PATH, CONTENT, style] },
      ([path, content, given], call) => {
        const report = Report.onOutput(call, path, given.quiet);
        writeDocument(format, path, content, given, report);
      },
    );
  }
  declare.fn(
    `to_${format}`,
    {
      params: [CONTENT, style],
      returns: "string",
      doc: `Gives a value as the text of ${title}.`,
      example: `to_${format}(${value}) // => ${JSON.stringify(text)}`,
    },
    ([content, given], call) =>
      joinText(write(content, new Report(call, `to_${format}`, given.quiet), given), call),
  );
}

const EDITORS = { json: jsonEditor, yaml: yamlEditor, toml: tomlEditor };

export function declareDocuments(declare: Declarations): void {
  for (const described of DESCRIBED) {
    declareReaders(declare, described);
    declareWriters(declare, described);
  }
  for (const [format, editor] of Object.entries(EDITORS)) {
    declare.fn(
      `edit_${format}`,
      {
        params: [PATH, checked("key_path", keyPath), DOCUMENT],
        doc: `Sets one value in a ${format.toUpperCase()} file, and leaves comments, order and all other bytes as they are.`,
        example:
          `write_${format}("app", #{image: #{tag: "1.4"}}); edit_${format}("app", "image.tag", "1.5"); ` +
          `read_${format}("app").image.tag // => "1.5"`,
      },
      ([path, keys, value], call) => editFile(path, editor, keys, value, new Report(call, path)),
    );
  }
}

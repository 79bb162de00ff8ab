import { type Define, param } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Report } from "../core/job.ts";
import { keyPath } from "../core/key-path.ts";
import { EditedFile } from "../editing/file.ts";
import { jsonEditor } from "../editing/json.ts";
import { tomlEditor } from "../editing/toml.ts";
import { yamlEditor } from "../editing/yaml.ts";
import { callOf, toDocument, toValue } from "./convert.ts";

const EDITORS = { json: jsonEditor, yaml: yamlEditor, toml: tomlEditor };

const keyPathParam = param.kind("value", { shownAs: keyPath, read: (...given) => keyPath.read(...given) });

export function defineEdits(define: Define): void {
  for (const [format, editor] of Object.entries(EDITORS)) {
    const written = `write_${format}("app", #{verbose: true, image: #{tag: "1.4"}});`;
    define(`edit_${format}`, {
      params: { path: pathParam, keyPath: keyPathParam, value: "value" },
      returns: "unit",
      doc: `Sets one value in a ${format.toUpperCase()} file, and leaves comments, order and all other bytes as they are.`,
      example: `${written} edit_${format}("app", "image.tag", "1.5"); read_${format}("app").image.tag // => "1.5"`,
      run({ path, keyPath: keys, value }, ctx) {
        const call = callOf(ctx);
        new EditedFile(path, editor, new Report(call, path)).set(keys, toDocument(value, call));
      },
    });
    define(`edit_${format}`, {
      params: { path: pathParam, change: "Fn" },
      returns: "unit",
      doc: `Gives the value of a ${format.toUpperCase()} file to a closure, and writes only what differs in its result.`,
      example: `${written} edit_${format}("app", |doc| { doc.remove("verbose"); doc }); read_${format}("app").keys() // => ["image"]`,
      *steps({ path, change }, ctx) {
        const call = callOf(ctx);
        const file = new EditedFile(path, editor, new Report(call, path));
        file.replace(toDocument(yield* change.valueSteps(toValue(file.value, call)), call));
      },
    });
  }
}

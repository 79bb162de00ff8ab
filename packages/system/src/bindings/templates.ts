import { type CallContext, type Value, values } from "@rhaikit/engine";
import { renderTemplate } from "../text/template/render.ts";
import type { Item, Members } from "../text/template/values.ts";
import { readText } from "./files.ts";
import type { Library } from "./library.ts";
import { instance, MAP_VALUE, optional, PATH, TEXT, VALUE } from "./parameters.ts";

class TemplateBuilder {
  constructor(
    readonly path: string,
    readonly source: string,
    readonly variables: Members = {},
  ) {}

  with(variables: Members): TemplateBuilder {
    return new TemplateBuilder(this.path, this.source, { ...this.variables, ...variables });
  }

  render(ctx: CallContext): string {
    return renderTemplate(this.source, this.variables, { name: this.path, meter: ctx });
  }
}

/** What is not plain data, such as a path or a date, enters a template as its printed form. */
function itemOf(value: Value, ctx: CallContext): Item {
  ctx.tick();
  switch (values.kindOf(value)) {
    case "unit":
      return null;
    case "bool":
    case "int":
    case "float":
      return values.toJs(value) as Item;
    case "array":
      return values.itemsOf(value).map((item) => itemOf(item, ctx));
    case "map":
      return membersOf(value, ctx);
    default:
      return ctx.engine.toText(value);
  }
}

function membersOf(map: Value, ctx: CallContext): Members {
  return Object.fromEntries(values.entriesOf(map).map(([key, member]) => [key, itemOf(member, ctx)]));
}

export function declareTemplates(library: Library): void {
  library.module.registerType(TemplateBuilder, {
    name: "TemplateBuilder",
    doc: "A template file with its variables so far.",
  });
  const template = instance(TemplateBuilder);
  const open =
    'let p = temp_dir() + "/greeting.tera";\nfile_write(p, "Hi {{ name }}");\nlet t = template_builder_open(p);\n';
  const example = `${open}t.add_var("name", "Ada").render() // => "Hi Ada"`;

  library.fn(
    "render_template",
    {
      params: { source: TEXT, variables: optional(MAP_VALUE, undefined) },
      returns: "string",
      doc: "Renders text in Tera's syntax. An undefined variable throws, and nothing is escaped unless asked for.",
      example: 'render_template(`{{ xs | join(sep="+") }}`, #{ xs: [1, 2] }) // => "1+2"',
    },
    ({ source, variables }, { ctx }) =>
      renderTemplate(source, variables === undefined ? {} : membersOf(variables, ctx), { meter: ctx }),
  );

  library.fn(
    "template_builder_open",
    {
      params: { path: PATH },
      returns: TemplateBuilder,
      example,
      doc: "Reads a template file in Tera's syntax.",
    },
    ({ path }, call) => new TemplateBuilder(path, readText(path, call).replace(/^\uFEFF/, "")),
  );

  library.fn(
    "add_var",
    {
      params: { template, name: TEXT, value: VALUE },
      returns: TemplateBuilder,
      example,
      doc: "The template with one more variable.",
    },
    ({ template, name, value }, { ctx }) => template.with({ [name]: itemOf(value, ctx) }),
  );

  library.fn(
    "add_vars",
    {
      params: { template, variables: MAP_VALUE },
      returns: TemplateBuilder,
      doc: "The template with a map's members as variables.",
      example: `${open}t.add_vars(#{ name: "Ada" }).render() // => "Hi Ada"`,
    },
    ({ template, variables }, { ctx }) => template.with(membersOf(variables, ctx)),
  );

  library.fn(
    "render",
    {
      params: { template },
      returns: "string",
      example,
      doc: "The template's text with its variables filled in.",
    },
    ({ template }, { ctx }) => template.render(ctx),
  );

  library.fn(
    "render_to_file",
    {
      params: { template, path: PATH },
      returns: "unit",
      doc: "Renders the template into a file. If rendering fails, nothing is written.",
      example: `${open}t.add_var("name", "Ada").render_to_file(p + ".txt");\nfile_read(p + ".txt") // => "Hi Ada"`,
    },
    ({ template, path }, { host, ctx }) => host.files.write(path, template.render(ctx)),
  );
}

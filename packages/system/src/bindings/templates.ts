import { type CallContext, type Define, type Module, param, type Value, values } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { renderTemplate } from "../text/template/render.ts";
import type { Item, Members } from "../text/template/values.ts";
import { readText } from "./files.ts";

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

export function declareTemplates(define: Define, module: Module): void {
  module.registerType(TemplateBuilder, {
    name: "TemplateBuilder",
    doc: "A template file with its variables so far.",
  });
  const template = TemplateBuilder;
  const open =
    'let p = temp_dir() + "/greeting.tera";\nfile_write(p, "Hi {{ name }}");\nlet t = template_builder_open(p);\n';
  const example = `${open}t.add_var("name", "Ada").render() // => "Hi Ada"`;

  define("render_template", {
    params: { source: "string", variables: param.optional("mapValue") },
    returns: "string",
    doc: "Renders text in Tera's syntax. An undefined variable throws, and nothing is escaped unless asked for.",
    example: 'render_template(`{{ xs | join(sep="+") }}`, #{ xs: [1, 2] }) // => "1+2"',
    run: ({ source, variables }, ctx) =>
      renderTemplate(source, variables === undefined ? {} : membersOf(variables, ctx), { meter: ctx }),
  });

  define("template_builder_open", {
    params: { path: pathParam },
    returns: TemplateBuilder,
    example,
    doc: "Reads a template file in Tera's syntax.",
    run: ({ path }, ctx) => new TemplateBuilder(path, readText(path, ctx).replace(/^\uFEFF/, "")),
  });

  define("add_var", {
    params: { template, name: "string", value: "value" },
    returns: TemplateBuilder,
    example,
    doc: "The template with one more variable.",
    run: ({ template, name, value }, ctx) => template.with({ [name]: itemOf(value, ctx) }),
  });

  define("add_vars", {
    params: { template, variables: "mapValue" },
    returns: TemplateBuilder,
    doc: "The template with a map's members as variables.",
    example: `${open}t.add_vars(#{ name: "Ada" }).render() // => "Hi Ada"`,
    run: ({ template, variables }, ctx) => template.with(membersOf(variables, ctx)),
  });

  define("render", {
    params: { template },
    returns: "string",
    example,
    doc: "The template's text with its variables filled in.",
    run: ({ template }, ctx) => template.render(ctx),
  });

  define("render_to_file", {
    params: { template, path: pathParam },
    returns: "unit",
    doc: "Renders the template into a file. If rendering fails, nothing is written.",
    example: `${open}t.add_var("name", "Ada").render_to_file(p + ".txt");\nfile_read(p + ".txt") // => "Hi Ada"`,
    run: ({ template, path }, ctx) => hostOf(ctx.engine).files.write(path, template.render(ctx)),
  });
}

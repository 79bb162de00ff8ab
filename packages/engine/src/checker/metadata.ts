/** Signatures, and metadata in the JSON schema of the Rhai Book. */

import type { FunctionInfo, ParameterInfo } from "../functions/function-info.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import type { ModuleInfo } from "./describe.ts";

type Json = Record<string, unknown>;

const PREFIXES = { function: "", getter: "get$", setter: "set$" };

function fullName({ role, name }: FunctionInfo): string {
  if (role === "indexGetter") return "index$get$";
  return role === "indexSetter" ? "index$set$" : PREFIXES[role] + name;
}

function nativeSignature(info: FunctionInfo): string {
  const show = ({ name = "_", type }: ParameterInfo) => `${name}: ${type}`;
  const params = [...info.params.map(show), ...(info.rest ? [`...${show(info.rest)}`] : [])];
  const result = info.returns === undefined || info.returns === "()" ? "" : ` -> ${info.returns}`;
  return `${fullName(info)}(${params.join(", ")})${result}`;
}

export function scriptSignature({ name, params, thisType }: FunctionHeader): string {
  return `${thisType === undefined ? "" : `${JSON.stringify(thisType)}.`}${name}(${params.join(", ")})`;
}

export function signaturesOf(module: ModuleInfo, path = ""): string[] {
  const own = [...module.functions.map(nativeSignature), ...module.scriptFunctions.map(scriptSignature)];
  return [
    ...own.map((signature) => path + signature),
    ...module.modules.flatMap((child) => signaturesOf(child, `${path}${child.name}::`)),
  ];
}

/** A description as `///` lines. */
export function docLines({ doc, example }: { doc?: string; example?: string }): string[] {
  const parts = [doc, example && `# Example\n\n\`\`\`rhai\n${example}\n\`\`\``].filter(Boolean);
  const lines = parts.length > 0 ? parts.join("\n\n").split(/\r\n?|\n/) : [];
  return lines.map((line) => `/// ${line}`.trimEnd());
}

/** The same for the same text, and small enough for any JSON reader. */
function hash(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++)
    sum = (sum * 131 + text.charCodeAt(index)) % (2 ** 45 - 55);
  return sum;
}

const unlessEmpty = <T>(items: readonly T[]) => (items.length > 0 ? items : undefined);

function functionJson(name: string, params: readonly Partial<ParameterInfo>[], fields: Json): Json {
  const base = `${name}/${params.length}`;
  return {
    baseHash: hash(base),
    fullHash: hash([base, fields.thisType, ...params.map(({ type }) => type)].join()),
    access: "public",
    name,
    isAnonymous: false,
    numParams: params.length,
    params: unlessEmpty(params),
    ...fields,
  };
}

function nativeJson(info: ModuleInfo["functions"][number]): Json {
  return functionJson(fullName(info), info.params, {
    namespace: info.isGlobal ? "global" : "internal",
    type: "native",
    returnType: info.returns === "()" ? undefined : info.returns,
    signature: nativeSignature(info),
    docComments: unlessEmpty(docLines(info)),
  });
}

function scriptJson(header: FunctionHeader): Json {
  const { name, params, access, thisType, comments } = header;
  return functionJson(
    name,
    params.map((param) => ({ name: param })),
    {
      namespace: "internal",
      access,
      type: "script",
      thisType,
      signature: (access === "private" ? "private " : "") + scriptSignature(header),
      docComments: unlessEmpty(comments),
    },
  );
}

export function moduleJson({ doc, modules, types, functions, scriptFunctions }: ModuleInfo): Json {
  const children = modules.map((child) => [child.name, moduleJson(child)]);
  return {
    doc: doc || undefined,
    modules: children.length > 0 ? Object.fromEntries(children) : undefined,
    customTypes: unlessEmpty(
      types.map((type) => ({
        typeName: type.className,
        displayName: type.name,
        docComments: unlessEmpty(docLines(type)),
      })),
    ),
    functions: unlessEmpty([...functions.map(nativeJson), ...scriptFunctions.map(scriptJson)]),
  };
}

// The options of a request, and the body that they describe.
import { basename } from "node:path";
import { type ArgOf, type CallContext, type OptionsOf, param, type Value, values } from "@rhaikit/engine";
import { hostOf, PathBuf, pathParam, secondsParam } from "@rhaikit/host";
import {
  type Content,
  FORM_TYPE,
  formContent,
  MULTIPART_TYPE,
  multipartContent,
  type Part,
} from "../../net/form.ts";
import type { RequestOptions } from "../../net/http.ts";
import { dataParam, wordParam } from "../kinds.ts";

/** Pauses between attempts reach half a minute, so more would only look like a hang. */
const MAX_RETRIES = 20;
const MAX_REDIRECTS = 100;

/** An array repeats its key, and `()` leaves it out. */
const fieldsParam = param.kind(param.mapOf([wordParam, param.listOf(wordParam), "unit"]), {
  read: (fields) =>
    [...fields].flatMap(([key, words]) => [words ?? []].flat().map((word) => [key, word] as const)),
});

type Piece = Omit<Part, "name">;

function fileAt(path: string, ctx: CallContext): Piece {
  const host = hostOf(ctx.engine);
  const isPretended = host.wouldExist(path) && host.files.info(path) === undefined;
  return { data: isPretended ? "" : host.files.read(path), fileName: basename(path) };
}

const describedPiece = param.kind(
  param.options({ file: pathParam, data: dataParam, name: "string", type: "string" }),
  {
    read({ file, data, name, type }, place, ctx): Piece {
      const content =
        file === undefined ? data !== undefined && { data } : data === undefined && fileAt(file, ctx);
      if (!content) throw new Error(`\`${place}\` needs either \`file\` or \`data\``);
      return { ...content, ...(name !== undefined && { fileName: name }), type };
    },
  },
);

const pieceParam = param.kind(
  [
    param.kind(PathBuf, { read: ({ text }, _, ctx) => fileAt(text, ctx) }),
    param.kind("blob", { read: (data): Piece => ({ data, fileName: "blob" }) }),
    param.kind(wordParam, { read: (data): Piece => ({ data }) }),
    describedPiece,
  ],
  {},
);

const partsParam = param.kind(param.mapOf([pieceParam, param.listOf(pieceParam), "unit"]), {
  read: (fields): Part[] =>
    [...fields].flatMap(([name, pieces]) => [pieces ?? []].flat().map((piece) => ({ ...piece, name }))),
});

const certificatesParam = param.kind(pathParam, {
  doc: "A PEM file of the certificates to trust in place of the usual ones, or its text.",
  read(given, name, ctx) {
    const mark = "-----BEGIN CERTIFICATE-----";
    const pem = given.includes(mark) ? given : hostOf(ctx.engine).files.readText(given);
    if (pem.includes(mark)) return pem;
    throw new Error(`\`${name}\` names ${given}, which holds no certificate in PEM`);
  },
});

export const TRANSFER_OPTIONS = {
  headers: param.kind(param.mapOf(wordParam), { read: (headers) => Object.fromEntries(headers) }),
  timeout: secondsParam,
  retries: param.integer(0, MAX_RETRIES),
  redirects: param.kind([param.integer(0, MAX_REDIRECTS), "bool"], {
    doc: "How many to follow; 10 unless given. With 0 or `false`, a redirect is the response.",
    read: (given) => (given === true ? undefined : Number(given)),
  }),
  ca: certificatesParam,
};

export const GET_OPTIONS = {
  ...TRANSFER_OPTIONS,
  query: fieldsParam,
  check: param.kind("bool", { doc: "With `false`, a status of 400 or more is no error." }),
};

export const requestParam = param.options({
  ...GET_OPTIONS,
  // It stays a `Value`, so that its `2.0` is not sent as `2`.
  body: "value",
  form: param.kind([fieldsParam, "bool"], {
    doc: "Fields to send as a form, or `true` to send the body so.",
  }),
  multipart: param.kind([partsParam, "bool"], {
    doc: "As `form`, with files: a `path(…)`, or a map of `file` or `data`, `name` and `type`.",
  }),
});

export function transferOptions<Given extends Pick<OptionsOf<typeof TRANSFER_OPTIONS>, "redirects">>(
  { redirects, ...others }: Given,
  ctx: CallContext,
) {
  return { ...others, maxRedirects: redirects, followsRedirects: redirects !== 0, signal: ctx.signal };
}

function contentOf(body: Value, wantedType: string, ctx: CallContext): Content | undefined {
  const kind = values.kindOf(body);
  if (kind === "unit") return undefined;
  if (kind === "map" && wantedType === FORM_TYPE) return formContent(fieldsParam.read(body, "body", ctx));
  if (kind === "map" && wantedType === MULTIPART_TYPE)
    return multipartContent(partsParam.read(body, "body", ctx));
  if (kind === "array" && [FORM_TYPE, MULTIPART_TYPE].includes(wantedType))
    throw new Error("the body of a form must be a map, not an array");
  if (kind === "map" || kind === "array") return { body: ctx.engine.toJson(body), type: "application/json" };
  if (kind !== "string" && kind !== "blob")
    throw new Error(`the body must be text, a blob, a map or an array, not ${ctx.engine.typeOf(body)}`);
  const type = kind === "string" ? "text/plain; charset=utf-8" : "application/octet-stream";
  return { body: dataParam.read(body, "body", ctx), type: wantedType === FORM_TYPE ? FORM_TYPE : type };
}

/** `argument` is the body that `http_post` takes before its options. */
export function requestOptions(
  { body, form, multipart, headers = {}, ...others }: ArgOf<typeof requestParam>,
  ctx: CallContext,
  argument?: Value,
): RequestOptions {
  const byName = new Map(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  const statedType = byName.get("content-type")?.split(";")[0].trim().toLowerCase() ?? "";
  const wantedType = form === true ? FORM_TYPE : multipart === true ? MULTIPART_TYPE : statedType;
  const contents = [
    contentOf(argument, wantedType, ctx),
    contentOf(body, wantedType, ctx),
    Array.isArray(form) && formContent(form),
    Array.isArray(multipart) && multipartContent(multipart),
  ].flatMap((content) => content || []);
  if (contents.length > 1) throw new Error("the body is given twice");
  const [content] = contents;
  // Only we know the boundary between the parts.
  if (content && (!byName.has("content-type") || content.type.startsWith(MULTIPART_TYPE)))
    byName.set("content-type", content.type);
  return { ...transferOptions(others, ctx), body: content?.body, headers: Object.fromEntries(byName) };
}

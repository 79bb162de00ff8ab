// The two bodies that an HTML form sends.
import type { Data } from "@rhaikit/host";
import { crypto } from "../libraries.ts";

export type Fields = readonly (readonly [name: string, value: string])[];

export interface Part {
  name: string;
  data: Data;
  /** Makes it a file. */
  fileName?: string;
  type?: string;
}

export interface Content {
  body: Data;
  type: string;
}

export const FORM_TYPE = "application/x-www-form-urlencoded";
export const MULTIPART_TYPE = "multipart/form-data";

/** The few that servers are known to insist on. */
const TYPES = new Map(
  Object.entries({
    csv: "text/csv",
    gif: "image/gif",
    html: "text/html",
    jpeg: "image/jpeg",
    jpg: "image/jpeg",
    json: "application/json",
    pdf: "application/pdf",
    png: "image/png",
    svg: "image/svg+xml",
    txt: "text/plain",
    xml: "application/xml",
  }),
);

export const encodeFields = (fields: Fields): string =>
  new URLSearchParams(fields as [string, string][]).toString();

export const formContent = (fields: Fields): Content => ({ body: encodeFields(fields), type: FORM_TYPE });

/** As browsers do it, so that no name can end its header. */
const quoted = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

function headersOf({ name, fileName, type }: Part): string {
  const disposition = `Content-Disposition: form-data; name=${quoted(name)}`;
  if (type !== undefined && /[\r\n]/.test(type))
    throw new Error(`the type of the part ${name} holds a line end`);
  if (fileName === undefined)
    return type === undefined ? disposition : `${disposition}\r\nContent-Type: ${type}`;
  const guessed = TYPES.get(fileName.split(".").at(-1)?.toLowerCase() ?? "") ?? "application/octet-stream";
  return `${disposition}; filename=${quoted(fileName)}\r\nContent-Type: ${type ?? guessed}`;
}

export function multipartContent(parts: readonly Part[]): Content {
  const boundary = `rhaikit-${crypto().randomUUID()}`;
  const pieces = parts.flatMap((part) => [`--${boundary}\r\n${headersOf(part)}\r\n\r\n`, part.data, "\r\n"]);
  const bytes = [...pieces, `--${boundary}--\r\n`].map((piece) =>
    typeof piece === "string" ? Buffer.from(piece) : piece,
  );
  return { body: Buffer.concat(bytes), type: `${MULTIPART_TYPE}; boundary=${boundary}` };
}

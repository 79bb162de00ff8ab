// Everything between `://` and the authority's last `@`, since a password may hold an `@` itself.
const URL_CREDENTIALS = /(?<!\bssh)(:\/\/)[^\s/?#]+@/gi;
const SSH_PASSWORD = /(\bssh:\/\/)[^\s/?#:@]*:[^\s/?#]*@/gi;
const AUTHORIZATION = /(\bauthorization["']?[ \t]*[:=][ \t]*["']?)[^\r\n"']+/gi;
/** A shorter line of a secret, such as a lone brace, would be found everywhere. */
const MIN_LINE_LENGTH = 8;

/** Hides URL credentials, authorization headers and registered values in text that is shown. */
export class Secrets {
  readonly #forms = new Set<string>();

  add(secret: string): void {
    // A secret read from a file often carries a line end that is gone by the time it is used.
    const text = secret.trim();
    if (text === "") return;
    const percentEncoded = new URLSearchParams({ "": text }).toString().slice(1);
    const forms = [
      text,
      text.replaceAll("'", "'\\''"),
      JSON.stringify(text).slice(1, -1),
      percentEncoded,
      percentEncoded.replaceAll("+", "%20"),
      encodeURI(Buffer.from(text).toString()),
      encodeURIComponent(Buffer.from(text).toString()),
    ];
    // A key of several lines may be shown indented, or only in part.
    const longLines = text.split(/\s*\n\s*/).filter((line) => line.length >= MIN_LINE_LENGTH);
    for (const form of [...forms, ...longLines]) this.#forms.add(form);
  }

  mask(text: string): string {
    return this.#maskRegistered(text)
      .replace(URL_CREDENTIALS, "$1***@")
      .replace(SSH_PASSWORD, "$1***@")
      .replace(AUTHORIZATION, "$1***");
  }

  /** Finds every occurrence before replacing any, so that overlapping secrets leave no remnant. */
  #maskRegistered(text: string): string {
    const spans: [start: number, end: number][] = [];
    for (const form of this.#forms) {
      for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) {
        spans.push([at, at + form.length]);
      }
    }
    let masked = "";
    let done = 0;
    for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
      if (start >= done) masked += `${text.slice(done, start)}***`;
      done = Math.max(done, end);
    }
    return masked + text.slice(done);
  }
}

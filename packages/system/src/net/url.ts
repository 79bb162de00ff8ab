/** A URL that scripts can take apart and change. */
export class Url {
  readonly parts: URL;

  constructor(text: string) {
    if (!URL.canParse(text)) throw new Error(`"${text}" is not an absolute URL`);
    this.parts = new URL(text);
  }

  /** Empty if the host is an IP address. */
  get domain(): string {
    const { hostname } = this.parts;
    return /^(\[.*\]|\d+\.\d+\.\d+\.\d+)$/.test(hostname) ? "" : hostname;
  }
}

import type { Output } from "@rhaikit/host";
import type { Connection, Content } from "./connection.ts";

/** Text is collected for this many milliseconds, since a message for each line would swamp a client. */
const PAUSE = 50;

/** What cells put out, in order, each under the request that is being run. */
export class Outputs {
  readonly stdout = this.#stream("stdout");
  readonly stderr = this.#stream("stderr");
  #parent: Content = {};
  #isSilent = false;
  #pending: { name: string; text: string } | undefined = undefined;
  #timer: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly connection: Connection) {}

  /** From now on, output belongs to this request. */
  begin(parent: Content, isSilent: boolean): void {
    this.flush();
    this.#parent = parent;
    this.#isSilent = isSilent;
  }

  publish(type: string, content: Content): void {
    this.flush();
    if (!this.#isSilent) this.connection.publish(type, content, this.#parent);
  }

  flush(): void {
    const pending = this.#pending;
    clearTimeout(this.#timer);
    this.#pending = this.#timer = undefined;
    if (pending) this.publish("stream", pending);
  }

  #stream(name: string): Output {
    // A command's output may be cut in the middle of a character.
    const decoder = new TextDecoder();
    return {
      write: (data) => {
        if (this.#pending?.name !== name) this.flush();
        this.#pending ??= { name, text: "" };
        this.#pending.text += typeof data === "string" ? data : decoder.decode(data, { stream: true });
        this.#timer ??= setTimeout(() => this.flush(), PAUSE);
      },
    };
  }
}

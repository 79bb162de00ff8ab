/** Jupyter's wire protocol: signed JSON messages, in frames, on five ZeroMQ sockets. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import type { Socket, Writable } from "zeromq";
import { fs } from "../builtins.ts";
import { Failure, messageOf } from "../terminal/failures.ts";
import { stderr } from "../terminal/output.ts";

export const PROTOCOL_VERSION = "5.3";
const DELIMITER = "<IDS|MSG>";
/** How long a closing socket may take to deliver its last messages, in milliseconds. */
const LINGER = 1000;

export type Content = Readonly<Record<string, unknown>>;

export interface Request {
  readonly type: string;
  readonly header: Content;
  readonly content: Content;
  reply(content: Content): Promise<void>;
}

export function zeromq(): typeof import("zeromq") {
  try {
    return require("zeromq");
  } catch (error) {
    throw new Failure(`the kernel cannot start: ${messageOf(error)}`);
  }
}

function settingsIn(file: string): Content {
  try {
    const settings = JSON.parse(fs.readFileSync(file, "utf8"));
    const missing = ["transport", "ip", "key", "shell_port"].find((key) => settings?.[key] === undefined);
    if (missing) throw new Error(`it has no "${missing}"`);
    return settings;
  } catch (error) {
    throw new Failure(`cannot read the connection file ${file}: ${messageOf(error)}`);
  }
}

export class Connection {
  readonly #settings: Content;
  readonly #session = randomUUID();
  readonly #sockets;
  /** A socket takes one message at a time, and the order of outputs matters. */
  #sending: Promise<void> = Promise.resolve();

  constructor(file: string) {
    this.#settings = settingsIn(file);
    const { Router, Publisher, Reply } = zeromq();
    const options = { linger: LINGER };
    this.#sockets = {
      shell: new Router(options),
      control: new Router(options),
      stdin: new Router(options),
      // With a limit, it would drop output in silence.
      iopub: new Publisher({ ...options, sendHighWaterMark: 0 }),
      hb: new Reply(options),
    };
  }

  async bind(): Promise<void> {
    const { transport, ip } = this.#settings;
    for (const [name, socket] of Object.entries<Socket>(this.#sockets)) {
      const address = `${transport}://${ip}${transport === "ipc" ? "-" : ":"}${this.#settings[`${name}_port`]}`;
      await socket.bind(address).catch((error) => {
        throw new Failure(`cannot listen on ${address}: ${messageOf(error)}`);
      });
    }
  }

  /** Until it is closed. */
  async echoHeartbeats(): Promise<void> {
    const { hb } = this.#sockets;
    for await (const frames of hb) await hb.send(frames);
  }

  /** Those with a right signature, until it is closed. */
  async *requests(channel: "shell" | "control"): AsyncGenerator<Request> {
    const socket = this.#sockets[channel];
    for await (const frames of socket) {
      const at = frames.findIndex((frame) => frame.toString() === DELIMITER);
      const message = at < 0 ? undefined : this.#opened(frames.slice(at + 1));
      if (!message) {
        stderr.write("warning: a message that is malformed or wrongly signed was dropped\n");
        continue;
      }
      const { header, content } = message;
      const type = String(header.msg_type);
      const reply = (answer: Content) =>
        this.#send(socket, frames.slice(0, at), type.replace(/_request$/, "_reply"), answer, header);
      yield { type, header, content, reply };
    }
  }

  /** Sends to every client. `parent` is the header of the request that has caused it. */
  publish(type: string, content: Content, parent: Content): Promise<void> {
    return this.#send(this.#sockets.iopub, [type], type, content, parent);
  }

  async close(): Promise<void> {
    await this.#sending;
    for (const socket of Object.values<Socket>(this.#sockets)) socket.close();
  }

  #signatureOf(parts: readonly (Buffer | string)[]): string {
    const { key, signature_scheme: scheme = "hmac-sha256" } = this.#settings;
    if (key === "") return "";
    const hmac = createHmac(String(scheme).replace(/^hmac-/, ""), String(key));
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  #opened([signature, ...parts]: readonly Buffer[]): Pick<Request, "header" | "content"> | undefined {
    const expected = Buffer.from(this.#signatureOf(parts.slice(0, 4)));
    if (parts.length < 4 || signature.length !== expected.length || !timingSafeEqual(signature, expected))
      return undefined;
    try {
      return { header: { ...JSON.parse(String(parts[0])) }, content: { ...JSON.parse(String(parts[3])) } };
    } catch {
      return undefined;
    }
  }

  #send(
    socket: Socket & Writable,
    route: readonly (Buffer | string)[],
    type: string,
    content: Content,
    parent: Content,
  ): Promise<void> {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.#session,
      username: "rhaikit",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
    const frames = [...route, DELIMITER, this.#signatureOf(parts), ...parts];
    this.#sending = this.#sending.then(() => (socket.closed ? undefined : socket.send(frames)));
    return this.#sending;
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import { ownManifest } from "../manifest.ts";
import type { SessionOptions } from "../session/options.ts";
import { openSession } from "../session/session.ts";
import { ExitCode, messageOf, report } from "../terminal/failures.ts";
import { Connection, type Content, PROTOCOL_VERSION, type Request } from "./connection.ts";
import { Notebook } from "./notebook.ts";
import { Outputs } from "./outputs.ts";

/** After a failure, how many milliseconds the cells that were sent along with it have to arrive. */
const STRAGGLERS = 100;

function kernelInfo(): Content {
  const { version } = ownManifest();
  return {
    status: "ok",
    protocol_version: PROTOCOL_VERSION,
    implementation: "rhaikit",
    implementation_version: version,
    banner: `rhaikit ${version}`,
    language_info: {
      name: "rhai",
      version: "1.26",
      file_extension: ".rhai",
      mimetype: "text/x-rhai",
      // The nearest that notebooks have: it has strings in backticks too.
      pygments_lexer: "javascript",
      codemirror_mode: "javascript",
    },
  };
}

class Kernel {
  /** The cells that have come, and have yet to run. */
  readonly #waiting = new Set<Request>();

  constructor(
    private readonly connection: Connection,
    private readonly notebook: Notebook,
  ) {}

  /** They are answered in turn, and meanwhile read on, so that a failure can cancel those behind it. */
  async serve(channel: "shell" | "control"): Promise<void> {
    let turn = Promise.resolve();
    for await (const request of this.connection.requests(channel)) {
      if (request.type === "execute_request" && channel === "shell") this.#waiting.add(request);
      turn = turn.then(() => this.#handle(request));
    }
  }

  async #handle(request: Request): Promise<void> {
    const { connection } = this;
    connection.publish("status", { execution_state: "busy" }, request.header);
    const answer = await this.#answer(request).catch((error): Content => {
      report(error);
      return { status: "error", ename: "Error", evalue: messageOf(error), traceback: [] };
    });
    if (answer) request.reply(answer);
    await connection.publish("status", { execution_state: "idle" }, request.header);
    if (request.type !== "shutdown_request") return;
    await connection.close();
    process.exit(0);
  }

  async #answer(request: Request): Promise<Content | undefined> {
    const { notebook } = this;
    switch (request.type) {
      case "kernel_info_request":
        return kernelInfo();
      case "execute_request":
        return this.#execute(request);
      case "complete_request":
        return notebook.complete(request.content);
      case "inspect_request":
        return notebook.inspect(request.content);
      case "is_complete_request":
        return notebook.isComplete(request.content);
      case "history_request":
        return { status: "ok", history: [] };
      case "comm_info_request":
        return { status: "ok", comms: {} };
      case "interrupt_request":
        notebook.interrupt();
        return { status: "ok" };
      case "shutdown_request":
        return { status: "ok", restart: request.content.restart === true };
      default:
        return undefined;
    }
  }

  async #execute(request: Request): Promise<Content> {
    const { content, header } = request;
    if (!this.#waiting.delete(request)) return { status: "aborted" };
    const answer = await this.notebook.execute(content, header);
    if (answer.status === "error" && content.stop_on_error !== false && !content.silent) {
      await sleep(STRAGGLERS);
      this.#waiting.clear();
    }
    return answer;
  }
}

/** A Jupyter that is killed cannot shut its kernels down. */
function leaveWithParent(): void {
  const { ppid } = process;
  if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid !== ppid && process.exit(0), 1000).unref();
}

/** Serves the client that has written the connection file, until it asks for the end. */
export async function startKernel(file: string, options: SessionOptions): Promise<void> {
  const connection = new Connection(file);
  const outputs = new Outputs(connection);
  const { stdout, stderr } = outputs;
  const session = await openSession(options, { exitOnInterrupt: false, stdout, stderr });
  const notebook = new Notebook(session, outputs);
  // Exiting, unlike dying of a signal, lets the host end the commands that are running.
  for (const [signal, code] of Object.entries(ExitCode.signals))
    process.on(signal, () => (signal === "SIGINT" ? notebook.interrupt() : process.exit(code)));
  leaveWithParent();
  await connection.bind();
  const kernel = new Kernel(connection, notebook);
  await Promise.all([kernel.serve("shell"), kernel.serve("control"), connection.echoHeartbeats()]);
}

/** A script's handle on a database. It opens the session, lets one call use it at a time, and ends what runs too long. */
import type { Datum, Table } from "@rhaikit/data";
import { callOf, DataError, messageOf, Report } from "@rhaikit/data/internal";
import { type CallContext, RhaiError } from "@rhaikit/engine";
import { type Host, HostError } from "@rhaikit/host";
import type { Database } from "./core/driver.ts";
import { statementsOf } from "./core/statement.ts";
import { type Query, Session } from "./session.ts";

export interface Inputs {
  readonly tables: ReadonlyMap<string, Table>;
  readonly parameters: ReadonlyMap<string, Datum>;
}

const POLL_MILLISECONDS = 100;

/** Shows progress, and interrupts the work once the run is aborted or the user presses Ctrl-C. */
async function watched<T>(
  { driver }: Session,
  ctx: CallContext,
  host: Host,
  work: () => Promise<T>,
): Promise<T> {
  const { signal } = ctx;
  const started = Date.now();
  const progress = host.progress("query", 0, (seconds) => `${seconds} s`);
  const interrupt = () => driver.interrupt();
  // An engine forgets an interruption that comes between two statements, so it is repeated.
  const timer = setInterval(() => {
    if (signal?.aborted) interrupt();
    const share = driver.progress?.();
    progress.update(
      Math.floor((Date.now() - started) / 1000),
      share !== undefined ? `${Math.floor(share * 100)}%` : "",
    );
  }, POLL_MILLISECONDS);
  signal?.addEventListener("abort", interrupt);
  const release = host.onInterrupt(interrupt);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    signal?.removeEventListener("abort", interrupt);
    progress.finish();
    await release();
  }
}

/** A session that has outlived its run ends when no script can reach it. */
const unreachable = new FinalizationRegistry(({ driver }: Session) => void driver.close().catch(() => {}));

export class Connection {
  #open: { session: Session; host: Host } | undefined;
  #isClosed = false;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #runs = new WeakSet<object>();

  constructor(readonly database: Database) {}

  /** Checks all that can be checked without the engine, so that a refusal comes before any of it has run. */
  plan(text: string, { tables, parameters }: Inputs, host: Host): Query {
    const { database } = this;
    database.permit(host, false);
    const written = statementsOf(text, database.dialect, parameters);
    if (written.length === 0) throw new DataError("the SQL has no statement");
    const statements = written.map((statement) => database.review?.(statement, host) ?? statement);
    if (statements.some((statement) => statement.changesDatabase)) database.permit(host, true);
    const words = new Set(text.toLowerCase().match(/\w+/g));
    const isNamed = ([name]: [string, Table]) => /\W/.test(name) || words.has(name.toLowerCase());
    return { statements, tables: new Map([...tables].filter(isNamed)) };
  }

  use<T>(ctx: CallContext, work: (session: Session, report: Report) => Promise<T>): Promise<T> {
    const report = new Report(callOf(ctx), this.database.name);
    const { host } = report.job;
    this.database.permit(host, false);
    if (!this.#runs.has(ctx.run)) ctx.onRunEnd(() => this.#inTurn(() => this.#rest()));
    this.#runs.add(ctx.run);
    return this.#inTurn(async () => {
      try {
        ctx.signal?.throwIfAborted();
        const session = await this.#sessionFor(report, ctx.signal);
        return await watched(session, ctx, host, () => work(session, report));
      } catch (error) {
        // An interrupted session may be in any state.
        if (ctx.signal?.aborted) await this.#end();
        const isWhole =
          error instanceof RhaiError ||
          error instanceof HostError ||
          messageOf(error).startsWith(report.name);
        throw isWhole ? error : report.error(messageOf(error));
      }
    });
  }

  close(): Promise<void> {
    return this.#inTurn(() => {
      this.#isClosed = true;
      return this.#end();
    });
  }

  /** Ends the session, and so its transaction, when the run can no longer wait for that. */
  abandon(): void {
    this.#inTurn(() => this.#end()).catch(() => {});
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  async #sessionFor(report: Report, signal: AbortSignal | undefined): Promise<Session> {
    if (this.#isClosed) throw new DataError("the connection is closed");
    const { host } = report.job;
    // A session has the reach of the host that it was opened for.
    if (this.#open?.host !== host) await this.#end();
    if (!this.#open) {
      this.#open = { session: new Session(await this.database.open(report, signal), this.database), host };
      unreachable.register(this, this.#open.session, this);
    }
    return this.#open.session;
  }

  /** Between runs a file is left unlocked, unless the next run, as in a REPL, could tell the difference. */
  async #rest(): Promise<void> {
    if (!this.database.isInMemory && !this.#open?.session.hasState) await this.#end();
  }

  async #end(): Promise<void> {
    const open = this.#open;
    this.#open = undefined;
    unreachable.unregister(this);
    await open?.session.driver.close();
  }
}

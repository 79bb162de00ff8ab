import { type Datum, Table } from "@rhaikit/data";
import {
  callOf,
  concatTables,
  DataError,
  reserveTable,
  Stream,
  tableOf,
  tableParam,
  toDatum,
} from "@rhaikit/data/internal";
import {
  type ArgsOf,
  type CallContext,
  type Define,
  type FnPtr,
  type Module,
  Package,
  param,
  type Steps,
  type Value,
  values,
  waitFor,
} from "@rhaikit/engine";
import { hostOf, maskError, PathBuf, pathParam, registerPathBuf } from "@rhaikit/host";
import { Connection, type Inputs } from "./connection.ts";
import { databaseAt, IN_MEMORY } from "./databases.ts";
import { IF_EXISTS } from "./session.ts";
import { Spool } from "./spool.ts";

const OPENED = 'let db = sql_open(":memory:"); db.write("sales", [#{qty: 3}, #{qty: 5}]);';

const QUERY = {
  text: "string",
  inputs: param.kind(param.optional("mapValue"), {
    doc: "A table is a table of that name, and any other value is the parameter `$name`.",
  }),
} as const;

type Asked = ArgsOf<typeof QUERY>;

function inputsOf({ text, inputs }: Asked, ctx: CallContext): Inputs {
  const [tables, parameters] = [new Map<string, Table>(), new Map<string, Datum>()];
  for (const [name, value] of inputs === undefined ? [] : values.entriesOf(inputs)) {
    const object = values.objectOf(value);
    if (object instanceof Stream) {
      throw new DataError(`the input \`${name}\` is a stream; collect() it, or name its file in the query`);
    }
    const items = values.kindOf(value) === "array" && !text.includes(`$${name}`) ? values.itemsOf(value) : [];
    const isRows = items.length > 0 && items.every((item) => values.kindOf(item) === "map");
    if (isRows || object instanceof Table) tables.set(name, tableParam.read(value, name, ctx));
    else parameters.set(name, object instanceof PathBuf ? String(object) : toDatum(value, callOf(ctx)));
  }
  return { tables, parameters };
}

function run(db: Connection, query: Asked, ctx: CallContext, sink?: (batch: Table) => void): Promise<number> {
  const plan = db.plan(query.text, inputsOf(query, ctx), hostOf(ctx.engine));
  return db.use(ctx, (session, report) => session.query(plan, report, sink));
}

async function resultOf(db: Connection, query: Asked, ctx: CallContext): Promise<Table> {
  const call = callOf(ctx);
  const batches: Table[] = [];
  let rows = 0;
  await run(db, query, ctx, (batch) => {
    rows += batch.length;
    reserveTable(call, rows, batch.columns.length);
    call.tick(batch.length);
    batches.push(batch);
  });
  return batches.length === 0 ? tableOf([]) : concatTables(batches, call);
}

function* transaction(db: Connection, work: FnPtr, ctx: CallContext): Steps<Value> {
  yield* waitFor(() => db.use(ctx, (session, report) => session.begin(report)));
  let result: Value;
  try {
    result = yield* work.valueSteps(...(work.arity === 0 ? [] : [values.from(db)]));
  } catch (error) {
    if (ctx.signal?.aborted) db.abandon();
    else yield* waitFor(() => db.use(ctx, (session, report) => session.rollBack(report)).catch(() => {}));
    throw error;
  }
  yield* waitFor(() => db.use(ctx, (session, report) => session.commit(report)));
  return result;
}

function defineMethods(define: Define): void {
  define("query", {
    params: { db: Connection, ...QUERY },
    returns: Table,
    doc: "Runs SQL, and gives the rows of its last statement.",
    example: `${OPENED} db.query("select qty from sales where qty > $least", #{least: 4})["qty"] // => [5]`,
    runAsync: ({ db, ...query }, ctx) => resultOf(db, query, ctx),
  });
  define("execute", {
    params: { db: Connection, ...QUERY },
    returns: "int",
    doc: "Runs one statement or several, and gives the number of rows that they changed.",
    example: `${OPENED} db.execute("update sales set qty = qty + 1") // => 2`,
    runAsync: ({ db, ...query }, ctx) => run(db, query, ctx),
  });
  define("scan", {
    params: { db: Connection, ...QUERY },
    returns: Stream,
    doc: "Runs a query whose result may be larger than memory, and gives it as a stream that is kept on disk.",
    example: `${OPENED} let total = 0; for row in db.scan("select * from sales") { total += row.qty; } total // => 8`,
    async runAsync({ db, ...query }, ctx) {
      const spool = new Spool(hostOf(ctx.engine));
      await run(db, query, ctx, (batch) => {
        ctx.tick(batch.length);
        spool.add(batch);
      });
      return spool.stream(db.database.name);
    },
  });
  define("write", {
    params: {
      db: Connection,
      name: "string",
      t: tableParam,
      opts: param.options({ ifExists: param.optional(param.oneOf(...IF_EXISTS), "fail"), schema: "string" }),
    },
    returns: "unit",
    doc: "Stores a table under a name, whole or not at all.",
    example: `${OPENED} db.write("sales", [#{qty: 1}], #{if_exists: "append"}); db.query("from sales").len // => 3`,
    runAsync({ db, name, t, opts: { ifExists, schema } }, ctx) {
      db.database.permit(hostOf(ctx.engine), true);
      return db.use(ctx, (session, report) => session.write({ name, schema }, t, ifExists, report));
    },
  });
  define("transaction", {
    params: { db: Connection, work: "Fn" },
    returns: "value",
    doc: "Gives the connection to a closure, and keeps its changes only if it returns. Gives what it returns.",
    example: `${OPENED} try { db.transaction(|tx| { tx.execute("delete from sales"); throw "no"; }); } catch {} db.query("from sales").len // => 2`,
    waits: true,
    steps: ({ db, work }, ctx) => transaction(db, work, ctx),
  });
  define("close", {
    params: { db: Connection },
    returns: "unit",
    doc: "Closes a connection before the script ends, so that another program can open its file.",
    example: `${OPENED} db.close() // => ()`,
    runAsync: ({ db }) => db.close(),
  });
}

/** SQL on DuckDB, SQLite and PostgreSQL, under the permissions of the engine's host. Its tables are those of `DataPackage`. */
export class SqlPackage extends Package {
  init(module: Module): void {
    registerPathBuf(module);
    module.registerType(Connection, {
      name: "Connection",
      doc: "A DuckDB, SQLite or PostgreSQL database, from `sql_open`.",
      toString: ({ database }) => `Connection(${JSON.stringify(database.name)})`,
    });
    const define = module.definer({ onError: maskError });
    define("sql", {
      params: QUERY,
      returns: Table,
      doc: "Runs SQL in DuckDB, on the tables among its inputs and on the files that it names.",
      example:
        'sql("select sum(qty) as n from t where qty > $least", #{t: table(#{qty: [3, 5, 7]}), least: 4})["n"] // => [12]',
      async runAsync(query, ctx) {
        const db = new Connection(IN_MEMORY);
        try {
          return await resultOf(db, query, ctx);
        } finally {
          await db.close();
        }
      },
    });
    define("sql_open", {
      params: { target: pathParam },
      returns: Connection,
      doc: 'Opens a DuckDB or SQLite file, which it makes if need be, a `postgres://` URL, or `":memory:"`.',
      example: 'sql_open("shop.duckdb").query("select 1 as n")["n"] // => [1]',
      async runAsync({ target }, ctx) {
        const db = new Connection(databaseAt(target, hostOf(ctx.engine)));
        await db.use(ctx, async () => {});
        return db;
      },
    });
    defineMethods(define);
  }
}

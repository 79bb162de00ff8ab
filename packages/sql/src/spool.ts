/** A result that is kept on disk. A `for` loop cannot wait for a database, but it can read a file. */
import type { Table } from "@rhaikit/data";
import {
  CodedColumn,
  type Column,
  columnsOf,
  NumberColumn,
  Stream,
  TimeColumn,
  tableOf,
} from "@rhaikit/data/internal";
import type { Host, OpenFile, Temporary } from "@rhaikit/host";

interface Store {
  readonly folder: Temporary;
  readonly file: OpenFile;
}

const v8 = () => process.getBuiltinModule("node:v8");

function discard({ file, folder }: Store): void {
  file.close();
  folder.remove();
}

const unused = new FinalizationRegistry(discard);

/** A column that has been serialized has its fields, and no longer its class. */
function revived(plain: Column): Column {
  if ("numbers" in plain) return new NumberColumn(plain.type, plain.numbers);
  if ("times" in plain) return new TimeColumn(plain.type, plain.times, plain.spellings);
  return new CodedColumn(plain.type, plain.codes, plain.entries);
}

export class Spool {
  /** A result of one batch never reaches the disk. */
  #first: Table | undefined;
  #store: Store | undefined;
  readonly #ends: number[] = [];

  constructor(private readonly host: Host) {}

  add(batch: Table): void {
    if (!this.#first) {
      this.#first = batch;
      return;
    }
    const { file } = this.#store ?? this.#open();
    const bytes = v8().serialize(columnsOf(batch));
    const start = this.#ends.at(-1) ?? 0;
    file.write(start, bytes);
    this.#ends.push(start + bytes.length);
  }

  #open(): Store {
    const own = this.host.unrestricted();
    const folder = own.tree.makeTemporaryFolder();
    this.#store = {
      folder,
      file: own.files.open(`${folder.path}/rows`, { read: true, write: true, create: "new" }),
    };
    unused.register(this, this.#store);
    return this.#store;
  }

  stream(name: string): Stream {
    return Stream.of(name, () => this.#batches());
  }

  *#batches(): Generator<Table> {
    yield this.#first ?? tableOf([]);
    for (const [index, end] of this.#ends.entries()) {
      const start = this.#ends[index - 1] ?? 0;
      const columns: [string, Column][] = v8().deserialize(
        (this.#store as Store).file.read(start, end - start),
      );
      yield tableOf(columns.map(([name, plain]) => [name, revived(plain)]));
    }
  }
}

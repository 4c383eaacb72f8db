export type Row<T> = { [K in keyof T]: T[K] } & Record<string, SqlStorageValue>;

/** For each table, since callers can ask after names that do not exist. */
const MOST_REMEMBERED = 2000;

/** SQLite, with typed rows and a running account of the rows that Cloudflare bills. */
export class Database {
  readonly usage = { rowsRead: 0, rowsWritten: 0 };
  private readonly memory = new Map<string, Map<string, unknown>>();

  constructor(private readonly storage: DurableObjectStorage) {}

  /**
   * Keeps what was read from one table, for the reads that every event makes. It is forgotten at any write that names
   * the table, at any delete, since those can cascade, and at a rollback. Callers share it, and must not change it.
   */
  remember<T>(table: string, name: string, read: () => T): T {
    const known = this.memory.get(table) ?? new Map<string, unknown>();
    this.memory.set(table, known);
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, read());
    return known.get(name) as T;
  }

  /** A write that changes nothing remembered but this one value. */
  replace(table: string, name: string, value: unknown, query: string, ...values: SqlStorageValue[]): void {
    this.execute(query, values);
    this.memory.get(table)?.set(name, value);
  }

  all<T>(query: string, ...values: SqlStorageValue[]): T[] {
    if (query.startsWith("INSERT") || query.startsWith("UPDATE")) {
      for (const table of this.memory.keys()) if (query.includes(table)) this.memory.delete(table);
    } else if (!query.startsWith("SELECT")) this.memory.clear();
    return this.execute(query, values);
  }

  private execute<T>(query: string, values: SqlStorageValue[]): T[] {
    const cursor = this.storage.sql.exec<Row<T>>(query, ...values);
    const rows = cursor.toArray();
    this.usage.rowsRead += cursor.rowsRead;
    this.usage.rowsWritten += cursor.rowsWritten;
    return rows;
  }

  /** Rows as lists of their values. */
  cells(query: string, ...values: SqlStorageValue[]): SqlStorageValue[][] {
    const cursor = this.storage.sql.exec(query, ...values);
    const rows = [...cursor.raw()];
    this.usage.rowsRead += cursor.rowsRead;
    return rows;
  }

  first<T>(query: string, ...values: SqlStorageValue[]): T | undefined {
    return this.all<T>(query, ...values)[0];
  }

  /** The result of a query that selects one number. */
  number(query: string, ...values: SqlStorageValue[]): number | null {
    const row = this.first<Record<string, number | null>>(query, ...values);
    return Object.values(row ?? {})[0] ?? null;
  }

  run(query: string, ...values: SqlStorageValue[]): void {
    this.all(query, ...values);
  }

  transaction<T>(work: () => T): T {
    try {
      return this.storage.transactionSync(work);
    } catch (error) {
      this.memory.clear();
      throw error;
    }
  }

  /** A transaction that is always rolled back, which only a throw can do. */
  rehearse<T>(work: () => T): T {
    let ending: { result: T } | undefined;
    try {
      return this.transaction(() => {
        ending = { result: work() };
        throw ending;
      });
    } catch (thrown) {
      if (ending && thrown === ending) return ending.result;
      throw thrown;
    }
  }
}

export function toJson(value: unknown): string | null {
  return value === null ? null : JSON.stringify(value);
}

export function fromJson<T>(text: string | null): T | null {
  return text === null ? null : (JSON.parse(text) as T);
}

export type Row<T> = { [K in keyof T]: T[K] } & Record<string, SqlStorageValue>;

/** SQLite, with typed rows and a running account of the rows that Cloudflare bills. */
export class Database {
  readonly usage = { rowsRead: 0, rowsWritten: 0 };

  constructor(private readonly storage: DurableObjectStorage) {}

  all<T>(query: string, ...values: SqlStorageValue[]): T[] {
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
    return this.storage.transactionSync(work);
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

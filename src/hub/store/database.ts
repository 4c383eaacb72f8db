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
}

export function toJson(value: unknown): string | null {
  return value === null ? null : JSON.stringify(value);
}

export function fromJson<T>(text: string | null): T | null {
  return text === null ? null : (JSON.parse(text) as T);
}

// A backup knows no feature. It copies whatever tables the migrations have made.

import type { Database } from "../../hub/store/database.ts";

export interface Table {
  name: string;
  sql: string;
  /** What tells its rows apart. Where that is a bare rowid it is copied too, since it is their order. */
  key: string[];
  columns: string[];
}

/** How the names of a backup's and a restore's own tables and triggers start. */
export const [TAKING, RESTORING] = ["taking_", "restoring_"];

export const listed = (names: string[], prefix = ""): string => names.map((name) => `${prefix}"${name}"`).join(", ");

export function schemaOf(
  db: Database,
  type: "table" | "index" | "trigger",
): { name: string; table: string; sql: string }[] {
  return db.all(
    "SELECT name, tbl_name AS 'table', sql FROM sqlite_master WHERE type = ? AND sql IS NOT NULL ORDER BY name",
    type,
  );
}

export function tablesOf(db: Database): Table[] {
  const isOwn = (name: string) => !new RegExp(`^(?:_|sqlite_|migrations$|${TAKING}|${RESTORING})`).test(name);
  return schemaOf(db, "table")
    .filter(({ name }) => isOwn(name))
    .map(({ name, sql }) => {
      const all = db.all<{ name: string; type: string; pk: number }>(`PRAGMA table_info("${name}")`);
      const primary = all.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
      const columns = all.map((column) => column.name);
      const hasBareRowid = !/WITHOUT ROWID/.test(sql) && !(primary.length === 1 && primary[0]?.type === "INTEGER");
      return hasBareRowid
        ? { name, sql, key: ["rowid"], columns: ["rowid", ...columns] }
        : { name, sql, key: primary.map((column) => column.name), columns };
    });
}

export const storageVersion = (db: Database): number => db.number("SELECT max(version) FROM migrations") ?? 0;

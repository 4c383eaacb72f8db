import type { Database } from "./database.ts";
import { MIGRATIONS } from "./migrations/index.ts";

/** Returns whether there was anything to do. */
export function migrate(db: Database): boolean {
  // Durable Objects have no PRAGMA user_version.
  db.run("CREATE TABLE IF NOT EXISTS migrations (version INTEGER PRIMARY KEY)");
  const applied = db.number("SELECT max(version) FROM migrations") ?? 0;
  if (applied > MIGRATIONS.length) {
    throw new Error(`This storage is at version ${applied}, written by a newer Cinema Monitor. Upgrade to open it.`);
  }
  MIGRATIONS.slice(applied).forEach((statements, index) => {
    db.transaction(() => {
      db.run(statements);
      db.run("INSERT INTO migrations VALUES (?)", applied + index + 1);
    });
  });
  return applied < MIGRATIONS.length;
}

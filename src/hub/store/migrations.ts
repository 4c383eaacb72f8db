import type { Database } from "./database.ts";

// Append only: a hub runs those it has not yet run, in order. Times are epoch milliseconds.
// Every index entry is a billed row, so an index that most events would touch has to earn its place.
const MIGRATIONS = [
  // 1: rooms and their event log.
  `CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;

   CREATE TABLE movies (id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL);

   CREATE TABLE rooms (
     id INTEGER PRIMARY KEY,
     key TEXT UNIQUE, -- null once removed; the row stays so that its id is never reused
     room TEXT NOT NULL,
     name TEXT NOT NULL,
     capacity INTEGER,
     movie_id INTEGER,
     occupation INTEGER,
     drift INTEGER NOT NULL DEFAULT 0,
     time INTEGER,
     seq INTEGER NOT NULL DEFAULT 0,
     events_logged INTEGER NOT NULL DEFAULT 0,
     alerted TEXT,
     clears_at INTEGER
   );
   INSERT INTO rooms (key, room, name)
   VALUES ('1', '1', 'Room 1'), ('2', '2', 'Room 2'), ('3', '3', 'Room 3'), ('4', '4', 'Room 4');

   CREATE TABLE events (
     seq INTEGER PRIMARY KEY,
     room_id INTEGER NOT NULL,
     time INTEGER NOT NULL,
     arrived INTEGER NOT NULL,
     kind TEXT NOT NULL,
     entered INTEGER NOT NULL,
     exited INTEGER NOT NULL,
     occupation INTEGER, -- with drift, the room's tally after this event; set on checkpoints only
     drift INTEGER,
     reading_in INTEGER,
     reading_out INTEGER,
     source TEXT NOT NULL,
     id TEXT,
     fingerprint TEXT,
     key_name TEXT NOT NULL
   );
   CREATE INDEX events_by_time ON events (room_id, time);
   CREATE UNIQUE INDEX events_by_id ON events (source, id) WHERE id IS NOT NULL;

   CREATE TABLE requests (
     key TEXT NOT NULL UNIQUE,
     fingerprint TEXT NOT NULL,
     arrived INTEGER NOT NULL,
     events INTEGER NOT NULL,
     room_keys TEXT NOT NULL
   );`,

  // 2: who sends.
  `CREATE TABLE sources (
     source TEXT PRIMARY KEY,
     into_room TEXT,
     out_of_room TEXT,
     named_room TEXT,
     baseline TEXT,
     last_reading TEXT,
     last_seen INTEGER,
     interval INTEGER,
     steadiness INTEGER NOT NULL,
     silent INTEGER NOT NULL
   ) WITHOUT ROWID;
   CREATE INDEX silent_sources ON sources (silent) WHERE silent = 1;

   CREATE TABLE keys (
     id TEXT PRIMARY KEY,
     hash TEXT NOT NULL UNIQUE,
     name TEXT NOT NULL,
     role TEXT NOT NULL,
     rooms TEXT,
     created INTEGER NOT NULL
   );`,

  // 3: outgoing webhooks.
  `CREATE TABLE targets (
     id TEXT PRIMARY KEY,
     url TEXT NOT NULL,
     topic TEXT NOT NULL,
     format TEXT NOT NULL,
     secret TEXT NOT NULL,
     failures INTEGER NOT NULL DEFAULT 0,
     retry_at INTEGER NOT NULL DEFAULT 0,
     dropped INTEGER NOT NULL DEFAULT 0,
     last_result TEXT
   );

   CREATE TABLE outbox (
     target_id TEXT NOT NULL,
     position INTEGER NOT NULL,
     id TEXT NOT NULL,
     body TEXT NOT NULL,
     queued INTEGER NOT NULL,
     PRIMARY KEY (target_id, position)
   ) WITHOUT ROWID;`,
];

export function migrate(db: Database): void {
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
}

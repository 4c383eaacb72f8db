// Outgoing webhooks.
export default `CREATE TABLE targets (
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
   ) WITHOUT ROWID;`;

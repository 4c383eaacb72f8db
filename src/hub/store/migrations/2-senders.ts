// Who sends.
export default `CREATE TABLE sources (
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
   );`;

// Rooms and their event log.
export default `CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;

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
   );`;

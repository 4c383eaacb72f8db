// Shows, zones, and alerts that stand.
export default `
  CREATE TABLE shows (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    room_id INTEGER NOT NULL,
    title TEXT NOT NULL,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL,
    sold INTEGER,
    uid TEXT, -- a calendar's UID, a line break, and which occurrence it is
    is_fed INTEGER NOT NULL,
    peak INTEGER, -- with admissions, kept once the show is over
    admissions INTEGER
  );
  CREATE INDEX shows_by_start ON shows (room_id, start);
  CREATE INDEX shows_by_uid ON shows (uid) WHERE uid IS NOT NULL;

  CREATE TABLE zones (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, details TEXT NOT NULL);

  CREATE TABLE alerts (subject TEXT PRIMARY KEY, notice TEXT NOT NULL) WITHOUT ROWID;`;

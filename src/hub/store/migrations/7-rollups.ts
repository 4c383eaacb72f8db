// What history and reports stand on. A released hub's log is rolled up afterwards, in steps.
export default `
  CREATE TABLE rollups (
    room_id INTEGER NOT NULL,
    day INTEGER NOT NULL, -- days since 1970, in UTC
    slots BLOB NOT NULL,
    pruned_until INTEGER NOT NULL, -- slots that start by then have lost events to retention, and are never rolled again
    PRIMARY KEY (room_id, day)
  ) WITHOUT ROWID;

  -- Spells of the doubts that the log cannot show.
  CREATE TABLE doubted (
    room_id INTEGER NOT NULL,
    until INTEGER NOT NULL,
    since INTEGER NOT NULL,
    PRIMARY KEY (room_id, until)
  ) WITHOUT ROWID;

  ALTER TABLE shows ADD COLUMN over_ms INTEGER;`;

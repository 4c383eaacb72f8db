// Voids, imports, and the record of who changed what.
export default `
  ALTER TABLE rooms ADD COLUMN mend TEXT;
  -- Above zero, the void that hides the event. Below, it was restored when that was the newest void.
  ALTER TABLE events ADD COLUMN void_id INTEGER;
  ALTER TABLE events ADD COLUMN import_id INTEGER;
  -- Apart from id, which is unique: two versions of an import hold the same ones.
  ALTER TABLE events ADD COLUMN imported_id TEXT;
  -- From an event to its row for the other side of the door: 1, -1, or 0 for none.
  ALTER TABLE events ADD COLUMN twin INTEGER;
  ALTER TABLE events ADD COLUMN key_id TEXT;
  CREATE INDEX events_by_imported_id ON events (source, imported_id) WHERE imported_id IS NOT NULL;

  -- With an import_id, a void hides that import's events in a period, however many, without touching them.
  CREATE TABLE voids (
    id INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    key_name TEXT NOT NULL,
    reason TEXT,
    import_id INTEGER,
    from_time INTEGER,
    to_time INTEGER
  );
  CREATE INDEX voids_by_import ON voids (import_id) WHERE import_id IS NOT NULL;

  CREATE TABLE imports (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    owner TEXT NOT NULL,
    state TEXT NOT NULL,
    details TEXT NOT NULL
  );

  CREATE TABLE journal (
    seq INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    kind TEXT NOT NULL,
    text TEXT NOT NULL,
    key_name TEXT NOT NULL,
    room TEXT
  );

  CREATE TABLE past_capacities (
    room_id INTEGER NOT NULL,
    until INTEGER NOT NULL,
    capacity INTEGER,
    PRIMARY KEY (room_id, until)
  ) WITHOUT ROWID;`;

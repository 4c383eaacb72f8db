-- What `cinema-monitor serve` at commit 9ec6910 stored for the annex venue, with its clock set to 2101-03-04T19:00Z.
-- Dumped by sqlite3, less the transaction and the runtime's own table. Never edit it: hubs like it are in use.
CREATE TABLE migrations (version INTEGER PRIMARY KEY);
INSERT INTO migrations VALUES(1);
INSERT INTO migrations VALUES(2);
INSERT INTO migrations VALUES(3);
CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;
INSERT INTO state VALUES('seq',1.0);
INSERT INTO state VALUES('settings','{"name":"Annex","timeZone":"UTC","resetAt":null,"staleAfterMinutes":30,"retentionDays":400}');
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
INSERT INTO rooms VALUES(1,'1','1','Room 1',NULL,NULL,7,0,4139403300000,2,1,NULL,NULL);
INSERT INTO rooms VALUES(2,'2','2','Room 2',NULL,NULL,NULL,0,NULL,0,0,NULL,NULL);
INSERT INTO rooms VALUES(3,'3','3','Room 3',NULL,NULL,NULL,0,NULL,0,0,NULL,NULL);
INSERT INTO rooms VALUES(4,'4','4','Room 4',NULL,NULL,NULL,0,NULL,0,0,NULL,NULL);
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
INSERT INTO events VALUES(2,1,4139403300000,4139406002595,'headCount',0,0,7,0,NULL,NULL,'till','ticket-1','["1",{"occupation":7},4139403300000]','admin');
CREATE TABLE requests (
     key TEXT NOT NULL UNIQUE,
     fingerprint TEXT NOT NULL,
     arrived INTEGER NOT NULL,
     events INTEGER NOT NULL,
     room_keys TEXT NOT NULL
   );
CREATE TABLE sources (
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
INSERT INTO sources VALUES('till',NULL,NULL,'1',NULL,'{"occupation":7}',4139406002595,NULL,0,0);
CREATE TABLE keys (
     id TEXT PRIMARY KEY,
     hash TEXT NOT NULL UNIQUE,
     name TEXT NOT NULL,
     role TEXT NOT NULL,
     rooms TEXT,
     created INTEGER NOT NULL
   );
INSERT INTO keys VALUES('X505jswcnc','XBcAhqHcp1tchc1szlIEAPkDT6sVPfjDV+ANzVuF0a8=','Annex door','publish',NULL,4139406002591);
CREATE TABLE targets (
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
   ) WITHOUT ROWID;
DELETE FROM sqlite_sequence;
CREATE INDEX events_by_time ON events (room_id, time);
CREATE UNIQUE INDEX events_by_id ON events (source, id) WHERE id IS NOT NULL;
CREATE INDEX silent_sources ON sources (silent) WHERE silent = 1;

-- What `cinema-monitor serve` at commit 9ec6910 stored for the main venue, with its clock set to 2101-03-04T19:00Z.
-- Dumped by sqlite3, less the transaction and the runtime's own table. Never edit it: hubs like it are in use.
CREATE TABLE migrations (version INTEGER PRIMARY KEY);
INSERT INTO migrations VALUES(1);
INSERT INTO migrations VALUES(2);
INSERT INTO migrations VALUES(3);
CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;
INSERT INTO state VALUES('next_reset',4139436600000.0);
INSERT INTO state VALUES('seq',5.0);
INSERT INTO state VALUES('settings','{"name":"Rex","timeZone":"Europe/Berlin","resetAt":"04:30","staleAfterMinutes":45,"retentionDays":90}');
CREATE TABLE movies (id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL);
INSERT INTO movies VALUES(1,'Dusk');
INSERT INTO movies VALUES(2,'L''Été');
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
INSERT INTO rooms VALUES(1,'1','1','Grand',100,1,45,0,4139404500000,12,4,NULL,NULL);
INSERT INTO rooms VALUES(2,'2','2','Room 2',NULL,NULL,3,3,4139404500000,13,4,NULL,NULL);
INSERT INTO rooms VALUES(3,'3','3','Room 3',NULL,NULL,6,0,4139404980000,16,3,NULL,NULL);
INSERT INTO rooms VALUES(4,NULL,'4','Room 4',NULL,NULL,9,0,4139402400000,4,1,NULL,NULL);
INSERT INTO rooms VALUES(5,'café','Café','Café',10,2,12,0,4139405400000,18,2,'over',NULL);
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
INSERT INTO events VALUES(4,4,4139402400000,4139406002353,'headCount',0,0,9,0,NULL,NULL,'',NULL,NULL,'admin');
INSERT INTO events VALUES(6,1,4139403000000,4139406002435,'headCount',0,0,40,0,NULL,NULL,'',NULL,NULL,'admin');
INSERT INTO events VALUES(7,1,4139403600000,4139406002456,'party',3,0,NULL,NULL,NULL,NULL,'till','ticket-1','["1",{"partySize":3},4139403600000]','Usher');
INSERT INTO events VALUES(8,2,4139403600000,4139406002470,'flow',0,3,NULL,NULL,NULL,NULL,'',NULL,NULL,'admin');
INSERT INTO events VALUES(9,2,4139403900000,4139406002470,'flow',6,1,NULL,NULL,NULL,NULL,'',NULL,NULL,'admin');
INSERT INTO events VALUES(10,1,4139404200000,4139406002488,'totals',0,0,NULL,NULL,500,480,'door',NULL,NULL,'admin');
INSERT INTO events VALUES(11,2,4139404200000,4139406002488,'totals',0,0,NULL,NULL,500,480,'door',NULL,NULL,'admin');
INSERT INTO events VALUES(12,1,4139404500000,4139406002504,'totals',4,2,NULL,NULL,504,482,'door',NULL,NULL,'admin');
INSERT INTO events VALUES(13,2,4139404500000,4139406002504,'totals',2,4,NULL,NULL,504,482,'door',NULL,NULL,'admin');
INSERT INTO events VALUES(14,3,4139404860000,4139406002540,'flow',2,0,NULL,NULL,NULL,NULL,'beam',NULL,NULL,'admin');
INSERT INTO events VALUES(15,3,4139404920000,4139406002546,'flow',2,0,NULL,NULL,NULL,NULL,'beam',NULL,NULL,'admin');
INSERT INTO events VALUES(16,3,4139404980000,4139406002554,'flow',2,0,NULL,NULL,NULL,NULL,'beam',NULL,NULL,'admin');
INSERT INTO events VALUES(17,5,4139405100000,4139406002569,'headCount',0,0,10,0,NULL,NULL,'',NULL,NULL,'admin');
INSERT INTO events VALUES(18,5,4139405400000,4139406002576,'party',2,0,NULL,NULL,NULL,NULL,'',NULL,NULL,'admin');
CREATE TABLE requests (
     key TEXT NOT NULL UNIQUE,
     fingerprint TEXT NOT NULL,
     arrived INTEGER NOT NULL,
     events INTEGER NOT NULL,
     room_keys TEXT NOT NULL
   );
INSERT INTO requests VALUES(':batch-1','["CckuLrif/bk6bKCGsHAqFHiqQNYSuAG+aTf4jg5MOkA=",null,null,null]',4139406002470,2,'["2"]');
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
INSERT INTO sources VALUES('beam',NULL,NULL,'3',NULL,'{"in":2}',4139406002554,7,2,0);
INSERT INTO sources VALUES('door','1','2',NULL,'{"totalIn":504,"totalOut":482,"time":4139404500000,"arrived":4139406002504}','{"totalIn":504,"totalOut":482}',4139406002504,16,1,0);
INSERT INTO sources VALUES('spare',NULL,NULL,NULL,'{"totalIn":70,"totalOut":60,"time":4139404800000,"arrived":4139406002532}','{"totalIn":70,"totalOut":60}',4139406002532,NULL,0,0);
INSERT INTO sources VALUES('till',NULL,NULL,'1',NULL,'{"partySize":3}',4139406002456,NULL,0,0);
CREATE TABLE keys (
     id TEXT PRIMARY KEY,
     hash TEXT NOT NULL UNIQUE,
     name TEXT NOT NULL,
     role TEXT NOT NULL,
     rooms TEXT,
     created INTEGER NOT NULL
   );
INSERT INTO keys VALUES('amHJjqhSiz','uno1uq4BWIVBvWwRVgGjQLMXX64nUS8xO+2wPhvhvnI=','Usher','publish','["1"]',4139406002380);
INSERT INTO keys VALUES('2Bse9nhtXr','KMJFJ7Unt7mGnfZW0U3OTEPtZEW8C4AF95XNJd/TK/k=','Wall','view',NULL,4139406002400);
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
INSERT INTO targets VALUES('qUEJuhJquN','http://127.0.0.1:33587/hook','alerts','json','whsec_XbEzT7vzp5CyGMyUpe9xkBgLJViXJTesVTKOoQoEwyQ=',1,4139406004582,0,'{"ok":false,"status":503,"detail":"Answered 503","time":"2101-03-04T19:00:02.582Z"}');
CREATE TABLE outbox (
     target_id TEXT NOT NULL,
     position INTEGER NOT NULL,
     id TEXT NOT NULL,
     body TEXT NOT NULL,
     queued INTEGER NOT NULL,
     PRIMARY KEY (target_id, position)
   ) WITHOUT ROWID;
INSERT INTO outbox VALUES('qUEJuhJquN',1,'msg_a62346ab-386c-4729-820e-89055023387e','{"type":"alert","timestamp":"2101-03-04T19:00:02.569Z","data":{"alert":"full","room":"Café","text":"Café is full: 10 of 10.","occupation":10,"capacity":10,"level":"full"}}',4139406002569);
INSERT INTO outbox VALUES('qUEJuhJquN',2,'msg_86c92e1c-c4ab-44b0-8184-2cf556ad38b9','{"type":"alert","timestamp":"2101-03-04T19:00:02.576Z","data":{"alert":"over","room":"Café","text":"Café is over capacity: 12 of 10.","occupation":12,"capacity":10,"level":"over"}}',4139406002576);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('movies',3);
CREATE INDEX events_by_time ON events (room_id, time);
CREATE UNIQUE INDEX events_by_id ON events (source, id) WHERE id IS NOT NULL;
CREATE INDEX silent_sources ON sources (silent) WHERE silent = 1;

import { Database } from "./database.ts";
import { EventLog } from "./event-log.ts";
import { KeyStore } from "./keys.ts";
import { migrate } from "./migrations.ts";
import { MovieStore } from "./movies.ts";
import { RequestStore } from "./requests.ts";
import { RoomStore } from "./rooms.ts";
import { SourceStore } from "./sources.ts";
import { StateStore } from "./state.ts";
import { TargetStore } from "./targets.ts";
import { Timeline } from "./timeline.ts";

/** All of a venue's state. None of it is cached, so a rollback or a hibernation has nothing to leave stale. */
export function openStore(storage: DurableObjectStorage) {
  const db = new Database(storage);
  migrate(db);
  return {
    db,
    state: new StateStore(db),
    rooms: new RoomStore(db),
    timeline: new Timeline(db),
    events: new EventLog(db),
    requests: new RequestStore(db),
    sources: new SourceStore(db),
    movies: new MovieStore(db),
    keys: new KeyStore(db),
    targets: new TargetStore(db),
  };
}

export type Store = ReturnType<typeof openStore>;

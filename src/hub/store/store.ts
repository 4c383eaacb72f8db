import { Database } from "./database.ts";
import { Meter } from "./meter.ts";
import { migrate } from "./migrate.ts";
import { RoomStore } from "./rooms.ts";
import { StateStore } from "./state.ts";
import { Timeline } from "./timeline.ts";

/** What every feature stands on. Only `Database.remember` caches, so that a rollback has one place to forget. */
export interface Store {
  db: Database;
  state: StateStore;
  rooms: RoomStore;
  timeline: Timeline;
  meter: Meter;
  /** This waking brought the storage up to date, so there may be work that no alarm was set for. */
  wasMigrated: boolean;
}

export function openStore(storage: DurableObjectStorage): Store {
  const db = new Database(storage);
  const wasMigrated = migrate(db);
  return {
    db,
    state: new StateStore(db),
    rooms: new RoomStore(db),
    timeline: new Timeline(db),
    meter: new Meter(storage, db),
    wasMigrated,
  };
}

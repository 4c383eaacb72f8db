import { LIMITS } from "../limits.ts";
import { Problem, quote } from "../problem.ts";
import type { AlertKind, Notice, Room } from "../protocol.ts";
import type { StoredRoom } from "../store/rooms.ts";
import type { Store } from "../store/store.ts";
import type { Entry } from "../store/timeline.ts";
import { earliest, rfc3339 } from "../time.ts";
import { reviewCrowding } from "./crowding.ts";
import { viewRooms } from "./room-view.ts";
import { queueMessages } from "./webhook-messages.ts";

/** What is left to do once a change has been committed. */
export interface Outcome {
  updates: Room[];
  alerts: Notice[];
  needsSnapshot: boolean;
  hasQueuedMessages: boolean;
  wakeAt: number | null;
}

/** One transaction's work. It collects the rooms that it touches, so that each makes a single update. */
export class Change {
  readonly now = Date.now();
  private seq: number;
  private lastEventSeq: number;
  private readonly touched = new Map<number, { room: StoredRoom; entries: Entry[] }>();
  private readonly alerts: Notice[] = [];
  private needsSnapshot = false;
  private wakeAt: number | null = null;

  constructor(readonly store: Store) {
    this.seq = store.state.seq();
    this.lastEventSeq = this.seq;
  }

  /** Finds a room or creates it. */
  openRoom(id: string): StoredRoom {
    const room = this.store.rooms.find(id);
    if (room) return room;
    this.requireSpaceFor([id]);
    const created = this.store.rooms.create(id);
    this.updateRoom(created);
    return created;
  }

  requireSpaceFor(newRooms: string[]): void {
    if (newRooms.length > 0 && this.store.rooms.count() + newRooms.length > LIMITS.rooms) {
      throw new Problem(422, `room ${quote(newRooms[0])} would pass the hub's limit of ${LIMITS.rooms} rooms`);
    }
  }

  updateRoom(room: StoredRoom, fields: Partial<StoredRoom> = {}): void {
    Object.assign(this.touch(room).room, fields);
  }

  /** Sends rooms out again because something that they show has changed. */
  refreshRooms(ids: string[]): void {
    for (const room of ids.map((id) => this.store.rooms.find(id))) if (room) this.updateRoom(room);
  }

  logEvent(room: StoredRoom, entry: Omit<Entry, "seq" | "arrived">): void {
    this.lastEventSeq = ++this.seq;
    this.touch(room).entries.push({ ...entry, seq: this.seq, arrived: this.now });
  }

  alert(alert: AlertKind, text: string, room: string, data: Record<string, unknown>): void {
    this.alerts.push({ type: "notice", text, time: rfc3339(this.now), room, alert, data });
  }

  /** For changes that an update cannot express. */
  resendSnapshot(): void {
    this.seq++;
    this.needsSnapshot = true;
  }

  wakeBy(time: number | null): void {
    this.wakeAt = earliest([this.wakeAt, time]);
  }

  /** Writes what was collected. Call it last, inside the transaction. */
  finish(): Outcome {
    const rooms = [...this.touched.values()].map(({ room, entries }) => {
      const seq = entries.at(-1)?.seq ?? ++this.seq;
      const counted = this.store.timeline.add(
        room,
        entries.toSorted((a, b) => a.time - b.time),
      );
      const saved = { ...counted, ...reviewCrowding(counted, this), seq };
      this.store.rooms.save(saved);
      return saved;
    });
    if (this.seq > this.lastEventSeq) this.store.state.saveSeq(this.seq);

    const updates = viewRooms(this.store, rooms).sort((a, b) => a.seq - b.seq);
    const { alerts, needsSnapshot, wakeAt } = this;
    const hasQueuedMessages = queueMessages(this.store.targets, updates, alerts, this.now);
    return { updates, alerts, needsSnapshot, hasQueuedMessages, wakeAt };
  }

  private touch(room: StoredRoom): { room: StoredRoom; entries: Entry[] } {
    const touched = this.touched.get(room.id) ?? { room: { ...room }, entries: [] };
    this.touched.set(room.id, touched);
    return touched;
  }
}

import { earliest, rfc3339 } from "../common/time.ts";
import type { AlertKind, Notice, Room } from "../protocol/index.ts";
import { LIMITS } from "../protocol/limits.ts";
import { Problem, quote } from "../protocol/problem.ts";
import { type ViewHooks, viewRooms } from "./room-view.ts";
import type { StoredRoom } from "./store/rooms.ts";
import type { Store } from "./store/store.ts";
import type { Entry } from "./store/timeline.ts";

/** What a change has to tell. */
export interface News {
  updates: Room[];
  alerts: Notice[];
}

/** What is left to do once a change has been committed. */
export interface Outcome extends News {
  needsSnapshot: boolean;
  followUps: (() => void)[];
  wakeAt: number | null;
}

/** Where a feature takes part in every change. Each runs inside the transaction. */
export interface ChangeHooks extends ViewHooks {
  /** A touched room has its new count. Returns the feature's own fields, which are saved in the same row. */
  reviewRoom?(room: StoredRoom, change: Change): Partial<StoredRoom> | undefined;
  beforeCommit?(news: News, change: Change): void;
}

/** One transaction's work. It collects the rooms that it touches, so that each makes a single update. */
export class Change {
  readonly now = Date.now();
  private seq: number;
  private lastEventSeq: number;
  private readonly touched = new Map<number, { room: StoredRoom; entries: Entry[] }>();
  private readonly alerts: Notice[] = [];
  private readonly followUps: (() => void)[] = [];
  private needsSnapshot = false;
  private wakeAt: number | null = null;

  constructor(
    readonly store: Store,
    private readonly hooks: ChangeHooks[],
  ) {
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
      throw new Problem(
        "limit_reached",
        `room ${quote(newRooms[0])} would pass the hub's limit of ${LIMITS.rooms} rooms`,
      );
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

  /** For work that a rollback could not undo. */
  afterCommit(work: () => void): void {
    this.followUps.push(work);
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
      const saved = { ...counted, seq };
      for (const hook of this.hooks) Object.assign(saved, hook.reviewRoom?.(saved, this));
      this.store.rooms.save(saved);
      return saved;
    });
    if (this.seq > this.lastEventSeq) this.store.state.saveSeq(this.seq);

    const news = { updates: viewRooms(rooms, this.hooks).sort((a, b) => a.seq - b.seq), alerts: this.alerts };
    for (const hook of this.hooks) hook.beforeCommit?.(news, this);
    return { ...news, needsSnapshot: this.needsSnapshot, followUps: this.followUps, wakeAt: this.wakeAt };
  }

  private touch(room: StoredRoom): { room: StoredRoom; entries: Entry[] } {
    const touched = this.touched.get(room.id) ?? { room: { ...room }, entries: [] };
    this.touched.set(room.id, touched);
    return touched;
  }
}

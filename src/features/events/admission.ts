import { type Caller, mayUse, requireRoom } from "../../access/caller.ts";
import { rfc3339 } from "../../common/time.ts";
import { eventTime, LATE_WINDOW } from "../../counting/event-time.ts";
import type { Change } from "../../hub/change.ts";
import type { StoredRoom } from "../../hub/store/rooms.ts";
import type { Entry } from "../../hub/store/timeline.ts";
import type { IncomingEvent } from "../../intake/event.ts";
import type { Fault } from "../../intake/faults.ts";
import { remark } from "../../protocol/advice.ts";
import type { Remark } from "../../protocol/index.ts";
import { Problem, quote } from "../../protocol/problem.ts";
import { roomKey } from "../../protocol/room-key.ts";
import { noteReport } from "../sources/silence.ts";
import { newSource, requireSpaceForSource, roomOfTotals, type StoredSource, sourcesIn } from "../sources/store.ts";
import { type Door, doorOf, EXPORTED, effectOf, fingerprintOf, hasMoved, stepsThrough } from "./effects.ts";
import { logIn } from "./log.ts";

const HAS_MOVED = "last sent its totals for another room. If these are two counters, give each a name of its own";

/** Decides, for each event of one request, whether and where it counts. */
export class Admission {
  private readonly result = {
    accepted: 0,
    duplicates: 0,
    unassigned: 0,
    roomKeys: new Set<string>(),
    faults: [] as Fault[],
    warnings: new Map<string, Remark>(),
  };
  /** As they stood before this request. */
  private readonly rooms = new Map<string, StoredRoom | undefined>();
  private readonly reported = new Map<string, StoredSource>();
  private readonly fingerprints = new Map<string, string>();
  private roomsByName: Map<string, StoredRoom> | undefined;
  private sourceCount: number | undefined;

  constructor(
    private readonly change: Change,
    private readonly caller: Caller,
  ) {}

  admitAll(events: IncomingEvent[]): Admission["result"] {
    // In order of time, because running totals only make sense that way and a file's rows may be in any order.
    const timed = events.map((event) => ({ event, ...eventTime(event.time, this.change.now) }));
    for (const { event, time, doubt } of timed.sort((a, b) => a.time - b.time)) {
      const { place } = event;
      try {
        if (this.admit(event, time) && doubt) {
          this.warn(
            remark("time_replaced", `${place.unit} ${place.number}: time ${doubt}, so the time of arrival was used.`),
          );
        }
      } catch (problem) {
        if (!(problem instanceof Problem) || problem.status === 403) throw problem;
        this.result.faults.push({ place, problem });
      }
    }
    for (const source of this.reported.values()) noteReport(source, this.change);
    return this.result;
  }

  /** Returns whether the event was logged. Every check comes before the first change, so a refused one leaves no trace. */
  private admit(event: IncomingEvent, time: number): boolean {
    const source = event.source === null || event.exported ? null : this.findSource(event.source);
    const door = doorOf(event, source);
    this.requireAccess(event, source, door);

    const identity = event.id === null ? undefined : { id: event.id, fingerprint: fingerprintOf(event) };
    const effect = this.isRepeat(event, identity) ? null : effectOf(event, source, time, this.change.now);
    if (!effect || (!effect.step && effect.isRepeat)) {
      this.result.duplicates++;
      this.noteRooms(door);
      return false;
    }

    const steps = effect.step ? stepsThrough(door, effect.step) : [];
    if (effect.step)
      this.requireRoomsTake(
        steps.map(({ room }) => room),
        effect.time,
      );
    if (source) {
      if (effect.step && hasMoved(source, door))
        this.warn(remark("source_moved", `Source ${quote(event.source)} ${HAS_MOVED}.`));
      const baseline = (effect.step && effect.baseline) ?? source.baseline;
      this.report({ ...source, namedRoom: event.room, lastReading: event.count, baseline });
    }
    if (effect.warning) this.warn(effect.warning);
    this.noteRooms(door);
    if (!effect.step) return false;
    if (steps.length === 0) {
      this.result.unassigned++;
      this.warn(remark("source_unassigned", `Source ${quote(event.source)} has no room to count into.`));
      return false;
    }

    const entry = { time: effect.time, reading: effect.reading, source: event.source, keyName: this.caller.name };
    steps.forEach(({ room, step }, index) => {
      // An id is unique in the log, so where a door feeds two rooms the first row carries it.
      this.change.logEvent(this.openRoom(room), { ...entry, step, identity: index === 0 ? identity : undefined });
    });
    if (identity) this.fingerprints.set(`${event.source ?? ""}\n${identity.id}`, identity.fingerprint);
    this.result.accepted++;
    return true;
  }

  private requireAccess(event: IncomingEvent, source: StoredSource | null, { into, outOf }: Door): void {
    if (this.caller.rooms === null) return;
    for (const room of [into, outOf]) if (room !== null) requireRoom(this.caller, room);
    // Readings under another room's source would move its baseline, and so that room's count.
    const counted = roomOfTotals(source);
    if (counted !== null && !mayUse(this.caller, counted)) {
      throw new Problem("forbidden", `Source ${quote(event.source)} counts for a room that this key is not allowed.`);
    }
  }

  private isRepeat({ source, exported }: IncomingEvent, identity: Entry["identity"]): boolean {
    if (exported && logIn(this.change).holds(exported)) return true;
    if (!identity) return false;
    const { id, fingerprint } = identity;
    const seen = this.fingerprints.get(`${source ?? ""}\n${id}`) ?? logIn(this.change).fingerprintOf(source, id);
    if (seen === undefined) return false;
    if (seen === fingerprint || seen === EXPORTED || fingerprint === EXPORTED) return true;
    throw new Problem(
      "id_reused",
      `id ${quote(id)} was used before by the same source, for an event with other content`,
    );
  }

  private requireRoomsTake(ids: string[], time: number): void {
    for (const id of ids) {
      const newest = this.findRoom(id)?.time ?? time;
      if (time < newest - LATE_WINDOW) {
        const limit = `7 days older than the newest event in room ${quote(id)} (${rfc3339(newest)})`;
        throw new Problem("too_late", `time ${rfc3339(time)} is more than ${limit}`);
      }
    }
    this.change.requireSpaceFor(ids.filter((id) => !this.findRoom(id)));
  }

  private warn(warning: Remark): void {
    this.result.warnings.set(warning.detail, warning);
  }

  private noteRooms({ into, outOf }: Door): void {
    for (const room of [into, outOf]) if (room !== null) this.result.roomKeys.add(roomKey(room));
  }

  private findRoom(id: string): StoredRoom | undefined {
    const key = roomKey(id);
    if (!this.rooms.has(key)) this.rooms.set(key, this.change.store.rooms.find(id));
    return this.rooms.get(key);
  }

  private openRoom(id: string): StoredRoom {
    const room = this.findRoom(id) ?? this.createRoom(id);
    this.rooms.set(room.key, room);
    return room;
  }

  /** A spreadsheet is likely to call a room by the name on the wall. */
  private createRoom(id: string): StoredRoom {
    this.roomsByName ??= new Map(this.change.store.rooms.list().map((room) => [roomKey(room.name), room]));
    const namesake = this.roomsByName.get(roomKey(id));
    if (namesake) {
      const advice = `To count into the existing room of that name, give its id, ${quote(namesake.room)}.`;
      this.warn(remark("room_created", `A new room ${quote(id)} was created. ${advice}`));
    }
    return this.change.openRoom(id);
  }

  private findSource(name: string): StoredSource {
    return this.reported.get(name) ?? sourcesIn(this.change).find(name) ?? newSource(name);
  }

  private report(source: StoredSource): void {
    const sources = sourcesIn(this.change);
    if (source.lastSeen === null && !this.reported.has(source.source) && !sources.find(source.source)) {
      this.sourceCount ??= sources.count();
      requireSpaceForSource(source.source, this.sourceCount);
      this.sourceCount++;
    }
    this.reported.set(source.source, source);
  }
}

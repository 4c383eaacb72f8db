import type { Baseline } from "../../counting/totals.ts";
import { type Database, fromJson, toJson } from "../../hub/store/database.ts";
import type { Store } from "../../hub/store/store.ts";
import type { CountFields, Source } from "../../protocol/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { Problem, quote } from "../../protocol/problem.ts";
import { roomKey } from "../../protocol/room-key.ts";

/** Kept as one JSON value, since nothing is looked up by it. */
export interface SourceDetails extends Partial<Pick<Source, "ignored" | "clock" | "adds" | "map" | "fields">> {
  /** The time of `lastReading`. */
  readAt?: number;
  /** It is one of several areas that a device watches. */
  isRegion?: boolean;
  /** It has so far reported only single crossings, and no periods or totals, which would hold the same people. */
  sendsCrossings?: boolean;
  /** The bridge's link that its last report came by. */
  link?: string;
  /** It is a recognised device, some of whose idle reports go unrecorded. */
  coasts?: boolean;
}

export interface StoredSource {
  details: SourceDetails;
  source: string;
  into: string | null;
  outOf: string | null;
  /** The room that its last event named. */
  namedRoom: string | null;
  baseline: Baseline | null;
  lastReading: CountFields | null;
  lastSeen: number | null;
  /** The usual time between its reports. */
  interval: number | null;
  /** How well it has kept to that interval lately. */
  steadiness: number;
  silent: boolean;
}

type SourceRow = Omit<StoredSource, "baseline" | "lastReading" | "silent" | "details"> & {
  details: string | null;
  baseline: string | null;
  lastReading: string | null;
  silent: number;
};

const SELECT = `SELECT source, into_room AS "into", out_of_room AS outOf, named_room AS namedRoom, baseline,
                       last_reading AS lastReading, last_seen AS lastSeen, interval, steadiness, silent, details FROM sources`;

function fromRow(row: SourceRow): StoredSource {
  return {
    ...row,
    baseline: fromJson(row.baseline),
    lastReading: fromJson(row.lastReading),
    silent: row.silent === 1,
    details: fromJson(row.details) ?? {},
  };
}

export function newSource(source: string): StoredSource {
  return {
    source,
    into: null,
    outOf: null,
    namedRoom: null,
    baseline: null,
    lastReading: null,
    lastSeen: null,
    interval: null,
    steadiness: 0,
    silent: false,
    details: {},
  };
}

export function isAssigned({ into, outOf }: StoredSource): boolean {
  return into !== null || outOf !== null;
}

/** The room that an unassigned counter last sent its totals for. */
export function roomOfTotals(source: StoredSource | null): string | null {
  return source?.baseline && !isAssigned(source) ? source.namedRoom : null;
}

/** The rooms whose counts depend on a source. */
export function roomsFedBy(source: StoredSource): string[] {
  if (source.details.ignored) return [];
  return (isAssigned(source) ? [source.into, source.outOf] : [source.namedRoom]).filter((room) => room !== null);
}

export function feeds(source: StoredSource, key: string): boolean {
  return roomsFedBy(source).some((room) => roomKey(room) === key);
}

export function addsUp({ details }: StoredSource): boolean {
  return details.adds ?? details.isRegion ?? false;
}

export class SourceStore {
  constructor(private readonly db: Database) {}

  list(): StoredSource[] {
    return this.db.all<SourceRow>(`${SELECT} ORDER BY source`).map(fromRow);
  }

  silent(): StoredSource[] {
    return this.db
      .remember("sources", "silent", () => this.db.all<SourceRow>(`${SELECT} WHERE silent = 1`))
      .map(fromRow);
  }

  find(source: string): StoredSource | undefined {
    const row = this.db.first<SourceRow>(`${SELECT} WHERE source = ?`, source);
    return row && fromRow(row);
  }

  /** The device itself, and its lines and regions. `0` is the character after the slash. */
  ofDevice(device: string): StoredSource[] {
    const query = `${SELECT} WHERE source = ?1 OR (source > ?1 || '/' AND source < ?1 || '0')`;
    return this.db.all<SourceRow>(query, device).map(fromRow);
  }

  count(): number {
    return this.db.number("SELECT count(*) FROM sources") ?? 0;
  }

  save(source: StoredSource): void {
    this.db.run(
      "INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      ...[source.source, source.into, source.outOf, source.namedRoom, toJson(source.baseline)],
      ...[toJson(source.lastReading), source.lastSeen, source.interval, source.steadiness, Number(source.silent)],
      toJson(source.details),
    );
  }

  remove(source: string): void {
    this.db.run("DELETE FROM sources WHERE source = ?", source);
  }
}

export const sourcesIn = ({ store }: { store: Store }): SourceStore => new SourceStore(store.db);

export function requireSpaceForSource(name: string, count: number): void {
  if (count >= LIMITS.sources) {
    throw new Problem("limit_reached", `source ${quote(name)} would pass the hub's limit of ${LIMITS.sources} sources`);
  }
}

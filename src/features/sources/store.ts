import type { Baseline } from "../../counting/totals.ts";
import { type Database, fromJson, toJson } from "../../hub/store/database.ts";
import type { Store } from "../../hub/store/store.ts";
import type { CountFields } from "../../protocol/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { Problem, quote } from "../../protocol/problem.ts";

export interface StoredSource {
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

type SourceRow = Omit<StoredSource, "baseline" | "lastReading" | "silent"> & {
  baseline: string | null;
  lastReading: string | null;
  silent: number;
};

const SELECT = `SELECT source, into_room AS "into", out_of_room AS outOf, named_room AS namedRoom, baseline,
                       last_reading AS lastReading, last_seen AS lastSeen, interval, steadiness, silent FROM sources`;

function fromRow(row: SourceRow): StoredSource {
  return { ...row, baseline: fromJson(row.baseline), lastReading: fromJson(row.lastReading), silent: row.silent === 1 };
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
  return (isAssigned(source) ? [source.into, source.outOf] : [source.namedRoom]).filter((room) => room !== null);
}

export class SourceStore {
  constructor(private readonly db: Database) {}

  list(): StoredSource[] {
    return this.db.all<SourceRow>(`${SELECT} ORDER BY source`).map(fromRow);
  }

  silent(): StoredSource[] {
    return this.db.all<SourceRow>(`${SELECT} WHERE silent = 1`).map(fromRow);
  }

  find(source: string): StoredSource | undefined {
    const row = this.db.first<SourceRow>(`${SELECT} WHERE source = ?`, source);
    return row && fromRow(row);
  }

  count(): number {
    return this.db.number("SELECT count(*) FROM sources") ?? 0;
  }

  save(source: StoredSource): void {
    this.db.run(
      "INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      ...[source.source, source.into, source.outOf, source.namedRoom, toJson(source.baseline)],
      ...[toJson(source.lastReading), source.lastSeen, source.interval, source.steadiness, Number(source.silent)],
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

import { remark } from "../../protocol/advice.ts";
import type { Remark } from "../../protocol/index.ts";
import { Problem, quote } from "../../protocol/problem.ts";
import { isRecord } from "../../protocol/schema.ts";

export const KINDS = [["occupation"], ["partySize"], ["in", "out"], ["totalIn", "totalOut"]] as const;
export const COUNT_FIELDS = KINDS.flat();
const FIELDS = [...COUNT_FIELDS, "room", "time", "date", "id", "source", "seq", "arrived", "drift", "voided"] as const;

export type Field = (typeof FIELDS)[number];

/** An event under our field names, with its values not yet checked. */
export type Draft = Partial<Record<Field, unknown>> & Origin;

/** What a sender knows of an event beyond its fields. */
export interface Origin {
  /** It is from a report in a device's own shape, not in the hub's fields. */
  isDeviceReport?: true;
  /** The device whose line or region the source is. */
  device?: string;
  /**
   * `region`: a head count of a part of a room. `crossing`: sent as people pass, and perhaps again for the period.
   * `backlog`: sent again from a device's memory. `doubtful`: its sender says that it may be wrong.
   */
  nature?: "region" | "crossing" | "backlog" | "doubtful";
  /** A later moment at which a head count was still so. */
  heldAt?: number;
  /** The numbers and times in the report of a device that the hub does not know, by their paths. */
  fields?: Record<string, number | string>;
}

/** Where a sender keeps a field, for those that use other names: a column or a JSON path. */
export type FieldMap = Partial<Record<Field, string>>;

export const mapUnmatched = (field: string, path: string): Remark =>
  remark("map_unmatched", `The map reads ${field} from ${quote(path)}, which is not there.`);

/** `Party Size`, `party_size` and `partySize` are one name. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-/\ufeff]/g, "");
}

const OWN_NAMES = new Map(FIELDS.map((field) => [plainName(field), field]));
const ALIASES = new Map<string, Field>([
  ["occupancy", "occupation"],
  ["timestamp", "time"],
  ["datetime", "time"],
]);

function fieldNamed(name: string): Field | undefined {
  // Most events spell it as we do, and are spared the normalising.
  const exact = FIELDS.find((field) => field === name);
  if (exact) return exact;
  const plain = plainName(name);
  return OWN_NAMES.get(plain) ?? ALIASES.get(plain);
}

/** Reads `room:location,occupation:data.count`. */
export function parseFieldMap(text: string): FieldMap {
  const map: FieldMap = {};
  for (const pair of text.split(",").filter((part) => part.trim())) {
    const [name = "", ...rest] = pair.split(":");
    const [field, path] = [fieldNamed(name), rest.join(":").trim()];
    if (!field || !path) {
      const example = "room:location,occupation:data.count";
      throw new Problem(
        "invalid",
        `map needs pairs of an event field and its column, such as ${example} (got ${quote(pair)})`,
      );
    }
    if ((map[field] ?? path) !== path) {
      throw new Problem(
        "invalid",
        `map gives ${field} twice, as ${quote(map[field])} and ${quote(path)}; a field has one column`,
      );
    }
    map[field] = path;
  }
  return map;
}

/** Once a map names a count, other columns that happen to look like counts are not read. */
function isReadByName(field: Field, map: FieldMap): boolean {
  if (field in map) return false;
  const kind = KINDS.find((fields) => fields.some((name) => name === field));
  return !kind || kind.some((name) => name in map) || !COUNT_FIELDS.some((name) => name in map);
}

/** The field that a column or property feeds, if any. */
export function fieldFor(name: string, map: FieldMap): Field | undefined {
  const mapped = FIELDS.find((field) => map[field] !== undefined && plainName(map[field]) === plainName(name));
  const field = mapped ?? fieldNamed(name);
  return mapped ?? (field && isReadByName(field, map) ? field : undefined);
}

/** Collects fields from named values. Two names for one field have to agree. */
export function collect(values: Iterable<readonly [Field | undefined, unknown]>): Draft {
  const draft: Draft = {};
  for (const [field, value] of values) {
    if (!field || value === undefined) continue;
    if (field in draft && draft[field] !== value) {
      const both = `${quote(draft[field])} and ${quote(value)}`;
      throw new Problem("field_twice", `${field} is given twice, as ${both}`, { field });
    }
    draft[field] = value;
  }
  return draft;
}

export function draftFrom(record: Record<string, unknown>, map: FieldMap): Draft {
  const draft = collect(Object.entries(record).map(([name, value]) => [fieldFor(name, map), value] as const));
  for (const [field, path] of Object.entries(map) as [Field, string][]) {
    if (!(field in draft)) Object.assign(draft, collect([[field, at(record, path)]]));
  }
  return draft;
}

/** One draft, or with a path such as `Logs.*.In`, one for each member of that list. */
export function draftsByMap(record: Record<string, unknown>, map: FieldMap): Draft[] {
  const [list] = Object.values(map).flatMap((path) => /^(.*?)[.[]\*(?=[.\]]|$)/.exec(path)?.[1] ?? []);
  const members = list === undefined ? undefined : at(record, list);
  if (!Array.isArray(members)) return [draftFrom(record, map)];
  return members.map((_member, index) => {
    const paths = Object.entries(map).map(([field, path]) => [field, path.replace("*", String(index))]);
    return draftFrom(record, Object.fromEntries(paths));
  });
}

export function isCountField(field: Field | undefined): boolean {
  return COUNT_FIELDS.some((name) => name === field);
}

export function hasCount(draft: Draft): boolean {
  return COUNT_FIELDS.some((field) => draft[field] !== undefined);
}

/** Follows a path such as `data.zones[0].count`. */
export function at(value: unknown, path: string): unknown {
  let here = value;
  for (const name of path.split(/[.[\]]+/).filter((part) => part && part !== "$")) {
    if (!(isRecord(here) || Array.isArray(here)) || !Object.hasOwn(here, name)) return undefined;
    here = (here as Record<string, unknown>)[name];
  }
  return here;
}

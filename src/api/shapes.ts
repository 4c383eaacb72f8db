import * as v from "valibot";
import type * as wire from "../protocol.ts";

// What the routes answer, for /openapi.json. The types keep these in step with protocol.ts.

const Time = v.pipe(v.string(), v.isoTimestamp());
const Count = v.pipe(v.number(), v.integer());
const Text = v.string();
const Role = v.picklist(["view", "publish", "admin"]);
const RoomList = v.nullable(v.array(Text));
const RowError = v.object({ row: Count, detail: Text });

export const Movie = v.object({ id: Count, title: Text }) satisfies v.GenericSchema<wire.Movie>;

export const Room = v.object({
  room: Text,
  name: Text,
  occupation: v.nullable(Count),
  capacity: v.nullable(Count),
  level: v.picklist(["ok", "busy", "full", "over"]),
  drift: Count,
  movie: v.nullable(Movie),
  seq: Count,
  time: v.nullable(Time),
  silentSources: v.optional(v.array(Text)),
}) satisfies v.GenericSchema<wire.Room>;

export const Receipt = v.object({
  accepted: Count,
  duplicates: Count,
  seq: Count,
  rooms: v.array(Room),
  warnings: v.array(Text),
  skipped: v.optional(v.array(RowError)),
}) satisfies v.GenericSchema<wire.Receipt>;

export const Problem = v.object({
  type: Text,
  title: Text,
  status: Count,
  detail: Text,
  errors: v.optional(v.array(RowError)),
}) satisfies v.GenericSchema<unknown, wire.ProblemDetails>;

export const Settings = v.object({
  name: Text,
  timeZone: Text,
  resetAt: v.nullable(Text),
  staleAfterMinutes: Count,
  retentionDays: Count,
}) satisfies v.GenericSchema<wire.Settings>;

export const Bucket = v.object({
  time: Time,
  min: v.nullable(Count),
  max: v.nullable(Count),
  last: v.nullable(Count),
  in: Count,
  out: Count,
}) satisfies v.GenericSchema<wire.Bucket>;

export const LoggedEvent = v.object({
  seq: Count,
  room: Text,
  time: Time,
  arrived: Time,
  kind: v.picklist(["headCount", "party", "flow", "totals", "carried"]),
  ...v.entriesFromList(["occupation", "drift", "partySize", "in", "out", "readingIn", "readingOut"], v.optional(Count)),
  source: v.nullable(Text),
  id: v.nullable(Text),
  key: Text,
}) satisfies v.GenericSchema<wire.LoggedEvent>;

export const Source = v.object({
  source: Text,
  into: v.nullable(Text),
  outOf: v.nullable(Text),
  room: v.nullable(Text),
  lastReading: v.nullable(v.record(Text, Count)),
  lastSeen: v.nullable(Time),
  silent: v.boolean(),
}) satisfies v.GenericSchema<wire.Source>;

export const Key = v.object({
  id: Text,
  name: Text,
  role: Role,
  rooms: RoomList,
  created: Time,
}) satisfies v.GenericSchema<wire.Key>;

export const Session = v.object({
  name: Text,
  role: Role,
  rooms: RoomList,
  time: Time,
}) satisfies v.GenericSchema<wire.Session>;

export const Target = v.object({
  id: Text,
  url: Text,
  on: v.picklist(["alerts", "updates"]),
  format: v.picklist(["json", "slack"]),
  queued: Count,
  dropped: Count,
  lastResult: v.nullable(v.object({ ok: v.boolean(), status: v.nullable(Count), detail: Text, time: Time })),
}) satisfies v.GenericSchema<wire.Target>;

export const ConnectedClient = v.object({
  id: Text,
  protocol: Text,
  key: Text,
  rooms: RoomList,
  since: Time,
}) satisfies v.GenericSchema<wire.ConnectedClient>;

import * as v from "valibot";
import { requireRoom } from "../../access/caller.ts";
import { utf8 } from "../../common/bytes.ts";
import { csvLine } from "../../common/spreadsheet.ts";
import { operation } from "../../hub/operation.ts";
import { numberParameter, readTime, timeParameter } from "../../hub/parameters.ts";
import type { LoggedEvent } from "../../protocol/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { roomKey } from "../../protocol/room-key.ts";
import { RoomId } from "../../protocol/schema.ts";
import * as shapes from "../../protocol/shapes/index.ts";
import { type EventLog, type LogFilter, logIn } from "./log.ts";

const PAGE = 1000;
const COLUMNS = Object.keys(shapes.LoggedEvent.entries) as (keyof LoggedEvent)[];

/** Without a byte-order mark, Excel reads UTF-8 as the local code page. */
const CSV_START = `\ufeff${csvLine(COLUMNS)}`;
const CSV_HEADERS = {
  "Content-Type": "text/csv; charset=utf-8",
  "Content-Disposition": 'attachment; filename="cinema-monitor-events.csv"',
};

export const listEvents = operation({
  summary: "The event log in stored order. As CSV, all of it unless `limit` is given.",
  query: v.object({
    after: v.optional(numberParameter(0, Number.MAX_SAFE_INTEGER, "The `next` of the page before."), "0"),
    limit: v.optional(numberParameter(1, LIMITS.eventsPerRequest, `Events in a page; ${PAGE} by default.`)),
    room: v.optional(RoomId),
    from: timeParameter("The earliest event time."),
    to: timeParameter("The latest event time, not included."),
  }),
  returns: v.object({ events: v.array(shapes.LoggedEvent), next: v.nullable(v.number()) }),
  alsoAnswers: "text/csv",
  keepsToRoomLimit: true,
  run({ venue, caller, query, headers, url }) {
    if (query.room !== undefined) requireRoom(caller, query.room);
    const filter: LogFilter = {
      after: query.after,
      limit: query.limit ?? PAGE,
      roomKeys: (query.room === undefined ? caller.rooms : [query.room])?.map(roomKey) ?? null,
      from: readTime(query.from, "from", venue) ?? -Infinity,
      to: readTime(query.to, "to", venue) ?? Infinity,
    };
    const events = logIn(venue);
    if (!/text\/csv/i.test(headers.get("Accept") ?? "")) return events.page(filter);
    if (query.limit === undefined) return new Response(streamCsv(events, filter), { headers: CSV_HEADERS });

    const page = events.page(filter);
    const response = new Response(CSV_START + csvRows(page.events), { headers: CSV_HEADERS });
    url.searchParams.set("after", String(page.next));
    if (page.next !== null) response.headers.set("Link", `<${url.pathname}${url.search}>; rel="next"`);
    return response;
  },
});

function csvRows(events: LoggedEvent[]): string {
  return events.map((event) => csvLine(COLUMNS.map((column) => event[column]))).join("");
}

/** A page at a time as the client reads, so that a long export neither fills memory nor holds up events. */
function streamCsv(log: EventLog, filter: LogFilter): ReadableStream<Uint8Array> {
  let after = filter.after;
  return new ReadableStream({
    start: (stream) => stream.enqueue(utf8(CSV_START)),
    pull(stream) {
      const { events, next } = log.page({ ...filter, after });
      if (events.length > 0) stream.enqueue(utf8(csvRows(events)));
      if (next === null) stream.close();
      else after = next;
    },
  });
}

import * as v from "valibot";
import { roomKey } from "../counting/room-key.ts";
import { Problem } from "../problem.ts";
import type { Source } from "../protocol.ts";
import { Label, parse, RoomId } from "../schema.ts";
import { newSource, roomsFedBy, type StoredSource } from "../store/sources.ts";
import { rfc3339 } from "../time.ts";
import { requireSpaceForSource } from "../venue/admission.ts";
import { type Call, found, operation } from "./operation.ts";
import * as shapes from "./shapes.ts";

function view({ source, into, outOf, namedRoom, lastReading, lastSeen, silent }: StoredSource): Source {
  return {
    source,
    into,
    outOf,
    room: namedRoom,
    lastReading,
    lastSeen: lastSeen === null ? null : rfc3339(lastSeen),
    silent,
  };
}

function findSource({ venue, params: { source = "" } }: Call): StoredSource {
  return found(venue.store.sources.find(source), "source", source);
}

export const listSources = operation({
  summary: "Every source that has reported or been assigned.",
  returns: v.object({ sources: v.array(shapes.Source) }),
  run: ({ venue }) => ({ sources: venue.store.sources.list().map(view) }),
});

export const getSource = operation({
  summary: "One source.",
  returns: shapes.Source,
  run: (call) => view(findSource(call)),
});

export const putSource = operation({
  summary: "Assign a source to the rooms on either side of its door. A side left out has none.",
  body: v.object({ into: v.nullish(RoomId), outOf: v.nullish(RoomId) }),
  returns: shapes.Source,
  run({ venue, params, body }) {
    const name = parse(Label, params.source, "source");
    if (body.into && body.outOf && roomKey(body.into) === roomKey(body.outOf)) {
      throw new Problem(422, "into and outOf must be two different rooms");
    }
    const { sources } = venue.store;
    const before = sources.find(name);
    if (!before) requireSpaceForSource(name, sources.count());
    const assigned = venue.change((change) => {
      const [into = null, outOf = null] = [body.into, body.outOf].map((id) => (id ? change.openRoom(id).room : null));
      const source = { ...(before ?? newSource(name)), into, outOf };
      sources.save(source);
      if (before?.silent) change.refreshRooms([...roomsFedBy(before), ...roomsFedBy(source)]);
      return source;
    });
    venue.schedule.plan();
    return view(assigned);
  },
});

export const deleteSource = operation({
  summary: "Forget a source: its assignment, its baseline and its silence.",
  status: 204,
  run(call) {
    const source = findSource(call);
    call.venue.change((change) => {
      change.store.sources.remove(source.source);
      if (source.silent) change.refreshRooms(roomsFedBy(source));
    });
    call.venue.schedule.plan();
  },
});

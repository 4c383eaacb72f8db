import type { Movie } from "../../client/index.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { hub } from "../app/hub.ts";
import { findRoom } from "../app/live.ts";
import { useResource } from "../app/resource.ts";
import type { ViewProps } from "../app/view.ts";
import { Field, type Fields, Form, Select } from "../ui/form.tsx";
import { List, Section } from "../ui/parts.tsx";
import { STATES } from "../ui/words.ts";

const pathOf = (room: string) => `/resources/rooms/${encodeURIComponent(room)}`;

async function saveRoom(room: string, { name, capacity, movie, state, order }: Fields): Promise<string> {
  const body = {
    name: name || null,
    capacity: capacity ? Number(capacity) : null,
    movie: movie === "" ? null : movie,
    state,
    order: order ? Number(order) : null,
  };
  await hub.request(pathOf(room), { method: "PUT", body });
  return "Saved.";
}

function Capacity({ value }: { value?: number | null }) {
  return (
    <Field label="Capacity">
      <input
        name="capacity"
        type="number"
        min={1}
        max={LIMITS.people}
        placeholder="No limit"
        defaultValue={value ?? ""}
      />
    </Field>
  );
}

export function Rooms({ live, session }: ViewProps) {
  const { items, error } = useResource<Movie>("movies");
  const movies: [string, string][] = [
    ["", "None"],
    ...(items ?? []).map(({ id, title }): [string, string] => [`${id}`, title]),
  ];
  const add = (fields: Fields) => {
    const { room = "" } = fields;
    if (findRoom(live, room)) throw new Error(`There is a room “${room}” already.`);
    return saveRoom(room, fields);
  };
  return (
    <>
      <Section title="Rooms" hint="A room is busy from 80% of its capacity, and raises an alert when it is full.">
        <List items={items && live.rooms} error={error} empty="There are no rooms." idOf={({ room }) => room}>
          {({ room, name, capacity, movie, show, state, order }) => (
            <Form
              label={`Room ${room}`}
              action="Save"
              onSubmit={(fields) => saveRoom(room, fields)}
              remove={{
                question: `Remove ${name}, with its count and all its history?`,
                onRemove: () => hub.request(pathOf(room), { method: "DELETE" }),
              }}
            >
              <Field label={`Name of room ${room}`} wide>
                <input name="name" defaultValue={name} maxLength={100} />
              </Field>
              <Capacity value={capacity} />
              <Field label="Now showing">
                <Select name="movie" options={show ? [["0", show.title]] : movies} chosen={`${movie?.id ?? ""}`} />
              </Field>
              <Field label="State">
                <Select name="state" options={STATES} chosen={state} />
              </Field>
              <Field label="Wall order">
                <input name="order" type="number" defaultValue={order ?? ""} />
              </Field>
            </Form>
          )}
        </List>
      </Section>
      {session.rooms === null && (
        <Section title="Add a room" hint="Sensors and files name a room by its id, which cannot be changed later.">
          <Form label="New room" action="Add room" adds onSubmit={add}>
            <Field label="Id">
              <input name="room" maxLength={64} required />
            </Field>
            <Field label="Name" wide>
              <input name="name" maxLength={100} />
            </Field>
            <Capacity />
          </Form>
        </Section>
      )}
    </>
  );
}

import type { Room } from "../../client/index.ts";
import { hub } from "../app/hub.ts";
import { Field, type Fields, Form } from "../ui/form.tsx";
import { Section } from "../ui/parts.tsx";
import { type ListedRoom, readRoomList } from "./room-list.ts";
import type { StepProps } from "./step.ts";

/** One of the rooms that a new hub comes with, which nobody has used. */
function isSpare({ room, name, occupation, capacity, movie, show, nextShow }: Room): boolean {
  return (
    /^[1-4]$/.test(room) &&
    name === `Room ${room}` &&
    (occupation ?? capacity ?? movie ?? show ?? nextShow ?? null) === null
  );
}

/** A room that is in use is changed only if it is named, and never removed. */
async function storeRooms(listed: ListedRoom[]): Promise<void> {
  const existing = await hub.rooms();
  const named = (name: string) => existing.find((room) => room.name.toLowerCase() === name.toLowerCase());
  const kept = existing.filter((room) => !isSpare(room) || listed.some(({ name }) => named(name) === room));
  const taken = new Set(kept.map(({ room }) => room));
  const pathOf = (id: string) => `/resources/rooms/${encodeURIComponent(id)}`;
  const claim = (id: string | undefined) => {
    if (id === undefined || taken.has(id)) return undefined;
    taken.add(id);
    return id;
  };
  // Timetables and sensors say 1 for "Screen 1", wherever it is in the list. Other rooms get the numbers that are left.
  const ids = listed.map(({ name }) => named(name)?.room ?? claim(/(?:^|\D)([1-9]\d{0,2})$/.exec(name)?.[1]));
  let number = 0;
  for (const [order, room] of listed.entries()) {
    let id = ids[order];
    while (id === undefined) id = claim(String(++number));
    await hub.request(pathOf(id), { method: "PUT", body: { ...room, order }, retries: 2 });
  }
  for (const { room } of existing) if (!taken.has(room)) await hub.request(pathOf(room), { method: "DELETE" });
}

export function RoomsStep({ live, onDone }: StepProps) {
  const known = live.rooms.filter((room) => !isSpare(room)).map(({ name, capacity }) => `${name}, ${capacity ?? ""}`);
  const saveRooms = async ({ rooms = "" }: Fields) => {
    await storeRooms(readRoomList(rooms));
    onDone();
  };
  return (
    <Section
      title="Your rooms"
      hint="One to a line, with the most people that it may hold. Two columns pasted from a sheet work too."
    >
      <Form label="Rooms" action="Next" adds isPassing onSubmit={saveRooms}>
        <Field label="Rooms and capacities">
          <textarea
            name="rooms"
            rows={8}
            defaultValue={known.join("\n")}
            placeholder={"Screen 1, 240\nScreen 2, 90\nFoyer"}
            required
          />
        </Field>
      </Form>
    </Section>
  );
}

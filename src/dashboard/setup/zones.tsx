import type { Zone } from "../../client/index.ts";
import { roomKey } from "../../protocol/room-key.ts";
import { hub } from "../app/hub.ts";
import type { Live } from "../app/live.ts";
import type { ViewProps } from "../app/view.ts";
import { Field, type Fields, Form } from "../ui/form.tsx";
import { List, Section } from "../ui/parts.tsx";

const pathOf = (zone: string) => `/resources/zones/${encodeURIComponent(zone)}`;

async function saveZone(zone: string, { name, capacity }: Fields, data: FormData): Promise<string> {
  const rooms = data.getAll("rooms");
  await hub.request(pathOf(zone), {
    method: "PUT",
    body: { name, capacity: capacity ? Number(capacity) : null, rooms: rooms.length > 0 ? rooms : null },
  });
  return "Saved.";
}

function ZoneFields({ zone, live }: { zone?: Zone; live: Live }) {
  return (
    <>
      <Field label="Name" wide>
        <input name="name" defaultValue={zone?.name} placeholder="The building" maxLength={64} required />
      </Field>
      <Field label="Capacity">
        <input name="capacity" type="number" min={1} placeholder="No limit" defaultValue={zone?.capacity ?? ""} />
      </Field>
      <fieldset>
        <legend>Its rooms (none ticked means all, now and later)</legend>
        {live.rooms.map(({ room, name }) => (
          <label key={room} class="tick">
            <input type="checkbox" name="rooms" value={room} defaultChecked={zone?.rooms?.includes(room)} /> {name}
          </label>
        ))}
      </fieldset>
    </>
  );
}

export function Zones({ live }: ViewProps) {
  const add = (fields: Fields, data: FormData) => {
    const { name = "" } = fields;
    if (live.zones.some(({ zone }) => roomKey(zone) === roomKey(name)))
      throw new Error(`There is a zone “${name}” already.`);
    return saveZone(name, fields, data);
  };
  return (
    <>
      <Section
        title="Add a zone"
        hint="A floor or the whole building, with a limit of its own. While it is full, its door signs ask guests to wait."
      >
        <Form label="New zone" action="Add zone" adds onSubmit={add}>
          <ZoneFields live={live} />
        </Form>
      </Section>
      <Section title="Zones">
        <List items={live.zones} empty="There are no zones." idOf={({ zone }) => zone}>
          {(zone) => (
            <Form
              label={`Zone ${zone.zone}`}
              action="Save"
              onSubmit={(fields, data) => saveZone(zone.zone, fields, data)}
              remove={{
                question: `Remove ${zone.name}? Its rooms stay.`,
                onRemove: () => hub.request(pathOf(zone.zone), { method: "DELETE" }),
              }}
            >
              <ZoneFields zone={zone} live={live} />
            </Form>
          )}
        </List>
      </Section>
    </>
  );
}

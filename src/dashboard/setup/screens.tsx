import type { ConnectedClient } from "../../client/index.ts";
import { ago, plural } from "../../common/words.ts";
import { hub } from "../app/hub.ts";
import { useResource } from "../app/resource.ts";
import type { ViewProps } from "../app/view.ts";
import { Field, type Fields, Form, Select } from "../ui/form.tsx";
import { Entry, List, Section } from "../ui/parts.tsx";
import { roomOptions } from "../ui/room-picker.tsx";
import { SignWording } from "./sign-wording.tsx";

const MOST_LISTED = 200;

async function sendNotice({ text, to, room, audience }: Fields): Promise<string> {
  const body = { text, to: to || null, room: room || null, audience };
  const { delivered } = await hub.request<{ delivered: number }>("/resources/notices", { method: "POST", body });
  return `Sent to ${plural(delivered, "screen")}.`;
}

export function Screens({ live, session }: ViewProps) {
  const isVenueWide = session.rooms === null;
  return (
    <>
      <Section
        title="Send a notice"
        hint="It shows for ten minutes on the screens that are connected now. To clear the building, use Evacuate."
      >
        <Form label="Notice" action="Send" adds onSubmit={sendNotice}>
          <Field label="Text" wide>
            <input name="text" maxLength={2000} required />
          </Field>
          <Field label="About">
            <Select name="room" options={roomOptions(live, "The whole venue").slice(isVenueWide ? 0 : 1)} />
          </Field>
          <Field label="For">
            <Select
              name="audience"
              options={[
                ["all", "Staff and guests"],
                ["staff", "Staff alone"],
              ]}
            />
          </Field>
          <Field label="To">
            <input name="to" list="client-ids" placeholder="Every screen" />
          </Field>
        </Form>
      </Section>
      {isVenueWide && <Clients now={live.now} />}
      {isVenueWide && <SignWording live={live} />}
    </>
  );
}

function Clients({ now }: { now: number }) {
  const { items, error } = useResource<ConnectedClient>("clients");
  const listed = items?.slice(0, MOST_LISTED);
  return (
    <Section
      title={`Connected${items ? `: ${items.length}` : ""}`}
      hint="To give a screen a name of your own, add ?client=foyer to its address."
    >
      <datalist id="client-ids">
        {[...new Set(listed?.map(({ id }) => id))].map((id) => (
          <option key={id} value={id} />
        ))}
      </datalist>
      <List items={listed} error={error} empty="Nothing is connected." idOf={(_client, index) => index}>
        {({ id, key, protocol, since }) => (
          <Entry title={id} detail={`Connected ${ago(now - Date.parse(since))} as ${key}, over ${protocol}`} />
        )}
      </List>
    </Section>
  );
}

import type { Source } from "../../client/index.ts";
import { ago } from "../../common/words.ts";
import { findRoom, type Live } from "../app/live.ts";
import type { ViewProps } from "../app/view.ts";
import { Field, Form, Select } from "../ui/form.tsx";
import { roomOptions } from "../ui/room-picker.tsx";
import { List, Section } from "./parts.tsx";
import { type Resource, useResource } from "./resource.ts";

const FIELD_NAMES: Record<string, string> = {
  occupation: "head count",
  partySize: "party of",
  totalIn: "total in",
  totalOut: "total out",
};

function lastReport({ lastReading, lastSeen, silent }: Source, now: number): string {
  if (!lastReading || !lastSeen) return "Has not reported yet";
  const reading = Object.entries(lastReading).map(([field, count]) => `${FIELD_NAMES[field] ?? field} ${count}`);
  return `${silent ? "Silent. " : ""}Last report ${ago(now - Date.parse(lastSeen))}: ${reading.join(", ")}`;
}

export function Sensors({ live }: ViewProps) {
  const sources = useResource<Source>("sources");
  const isWaiting = ({ into, outOf, room }: Source) => (into ?? outOf ?? room) === null;
  const list = (items: Source[] | undefined, empty: string) => (
    <List items={items} error={sources.error} empty={empty} idOf={({ source }) => source}>
      {(source) => <Sensor source={source} sources={sources} live={live} />}
    </List>
  );
  return (
    <>
      <Section
        title="Waiting for a room"
        hint="Make a key that may send counts, and give the sensor its URL. It appears here with its first report."
      >
        {list(sources.items?.filter(isWaiting), "No new sensors.")}
      </Section>
      <Section
        title="Counting"
        hint="A door between two rooms counts into one and out of the other. For a sensor mounted backwards, swap the two."
      >
        {list(
          sources.items?.filter((source) => !isWaiting(source)),
          "No sensor has a room yet.",
        )}
      </Section>
    </>
  );
}

function Sensor({ source, sources, live }: { source: Source; sources: Resource<Source>; live: Live }) {
  const name = source.source;
  const options = roomOptions(live, "No room");
  // Until it is assigned, a source counts into the room that it names for itself.
  const into =
    source.into ?? (source.outOf === null && source.room !== null ? findRoom(live, source.room)?.room : null);
  return (
    <Form
      label={`Sensor ${name}`}
      action="Save"
      onSubmit={({ into, outOf }) => sources.change(name, { into: into || null, outOf: outOf || null })}
      remove={{
        action: "Forget",
        question: `Forget ${name}? Its counts so far stay.`,
        onRemove: () => sources.remove(name),
      }}
    >
      <div class="entry">
        <strong>{name}</strong>
        <span class="muted">{lastReport(source, live.now)}</span>
      </div>
      <Field label="Into">
        <Select name="into" options={options} chosen={into ?? ""} />
      </Field>
      <Field label="Out of">
        <Select name="outOf" options={options} chosen={source.outOf ?? ""} />
      </Field>
    </Form>
  );
}

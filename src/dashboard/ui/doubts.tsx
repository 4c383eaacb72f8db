import type { Doubt, Room, Session } from "../../client/index.ts";
import { hub, may } from "../app/hub.ts";
import { useAction } from "./form.tsx";
import { Icon } from "./icons.tsx";

const ON_THE_SOURCE = {
  "set-aside": { label: "Set it aside", body: { ignored: true } },
  "use-arrival": { label: "Ignore its times", body: { clock: "arrival" } },
};

interface DoubtListProps {
  room: Room;
  session: Session;
  onRecount?(): void;
}

/** The hub's doubts about a room, each with its remedy for those who may apply it. */
export function DoubtList({ room: { doubts = [] }, session, onRecount }: DoubtListProps) {
  const { run, isBusy, message } = useAction();
  const recounted = doubts.find(({ remedy }) => remedy === "recount");
  const remedyFor = (doubt: Doubt) => {
    if (doubt.remedy === "recount") return doubt === recounted && onRecount && { label: "Recount", apply: onRecount };
    const { label, body } = ON_THE_SOURCE[doubt.remedy];
    const path = `/resources/sources/${encodeURIComponent(doubt.source ?? "")}`;
    const apply = () => run(() => hub.request(path, { method: "PUT", body }));
    return may(session, "admin") && session.rooms === null && { label, apply };
  };
  return (
    <>
      {doubts.map((doubt) => {
        const remedy = remedyFor(doubt);
        return (
          <div class="caveat" key={`${doubt.kind} ${doubt.source}`}>
            <Icon name="doubt" />
            <p>
              {doubt.text} {doubt.advice}
            </p>
            {remedy && (
              <button type="button" disabled={isBusy} onClick={remedy.apply}>
                {remedy.label}
              </button>
            )}
          </div>
        );
      })}
      {message}
    </>
  );
}

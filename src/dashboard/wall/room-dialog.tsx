import type { Room, Session } from "../../client/index.ts";
import { hub, may } from "../app/hub.ts";
import { CountForm } from "../ui/count-form.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { DoubtList } from "../ui/doubts.tsx";
import { useAction } from "../ui/form.tsx";
import { STATES } from "../ui/words.ts";

/** All of a room's doubts, and what can be done about them and about the room from here. */
export function RoomDialog({ room, session, onClose }: { room: Room; session: Session; onClose(): void }) {
  const { run, message } = useAction();
  const recount = (occupation: number) =>
    run(() => hub.publish({ room: room.room, occupation }, { retries: 1 }).then(onClose));
  const setState = (state: string) =>
    run(() =>
      hub
        .request(`/resources/rooms/${encodeURIComponent(room.room)}`, { method: "PUT", body: { state } })
        .then(onClose),
    );
  return (
    <Dialog label={room.name} onClose={onClose}>
      <h2>{room.name}</h2>
      <DoubtList room={room} session={session} />
      {may(session, "publish") ? (
        <CountForm room={room} shown={room.occupation} onAnswer={recount} onCancel={onClose} />
      ) : (
        <>
          <p class="muted">This screen may only show counts. Use a clicker to recount.</p>
          <button type="button" onClick={onClose}>
            Close
          </button>
        </>
      )}
      {may(session, "admin") && (
        <div class="extras">
          {STATES.map(([state, label]) => (
            <button type="button" key={state} aria-pressed={room.state === state} onClick={() => setState(state)}>
              {label}
            </button>
          ))}
        </div>
      )}
      {message}
    </Dialog>
  );
}

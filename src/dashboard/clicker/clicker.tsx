import { useEffect, useReducer, useRef, useState } from "preact/hooks";
import type { Room } from "../../client/index.ts";
import { figure, plural } from "../../common/words.ts";
import { levelOf } from "../../counting/level.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { here, linkTo } from "../app/address.ts";
import { findRoom } from "../app/live.ts";
import { useStayAwake } from "../app/stay-awake.ts";
import type { ViewProps } from "../app/view.ts";
import { CapacityBar, LevelBadge } from "../ui/level.tsx";
import { Page } from "../ui/page.tsx";
import { RoomPicker } from "../ui/room-picker.tsx";
import { doubtAbout } from "../ui/words.ts";
import { outbox } from "./outbox.ts";
import { countAfter, newTap, type TapCount } from "./taps.ts";

export function Clicker({ live, session }: ViewProps) {
  const only = live.rooms.length === 1 ? live.rooms[0] : undefined;
  const room = here.subject === undefined ? only : findRoom(live, here.subject);
  if (room) return <Counter room={room} live={live} session={session} />;
  return <RoomPicker title="Clicker" question="Which room are you counting?" live={live} session={session} />;
}

/** The hub's count without the taps that are still pending here. */
function useHubCount(room: Room): number | null {
  const settled = useRef(room);
  const confirmed = outbox.confirmed.get(room.room);
  // The socket can bring a tap's update before its receipt comes. Taking that would show the tap twice.
  if (outbox.sendingTo !== room.room) settled.current = room;
  return (confirmed && confirmed.seq > settled.current.seq ? confirmed : settled.current).occupation;
}

function inWords(count: TapCount): string {
  if ("occupation" in count) return `set to ${count.occupation}`;
  return count.partySize > 0 ? `+${count.partySize}` : `−${-count.partySize}`;
}

function Counter({ room, live, session }: ViewProps & { room: Room }) {
  useStayAwake();
  const [, repaint] = useReducer<number, void>((count) => count + 1, 0);
  const [asking, setAsking] = useState<Question | null>(null);
  outbox.onChange = repaint;
  useEffect(() => void outbox.flush(), [live.status]);

  const pending = outbox.pending().filter((tap) => tap.room === room.room);
  const count = countAfter(useHubCount(room), pending);
  const level = levelOf(count, room.capacity);
  const last = outbox.undoable.at(-1);
  const tap = (what: TapCount) => {
    navigator.vibrate?.(10);
    outbox.add(newTap(room.room, what), count ?? 0);
  };
  const standing =
    pending.length > 0 ? `${plural(pending.length, "tap")} pending` : (doubtAbout(room, live) ?? "All taps counted");

  return (
    <Page title={`Clicker for ${room.name}`} live={live} session={session} fills>
      <div class={`clicker ${room.capacity === null ? "neutral" : level}`}>
        <section class="card stack">
          <div class="tile-head">
            <h2>
              <a href={linkTo("clicker")}>{room.name}</a>
            </h2>
            {room.capacity !== null && count !== null && <LevelBadge level={level} />}
          </div>
          <p aria-live="polite">
            <span class="count">{count === null ? "–" : figure(count)}</span>{" "}
            <span class="of">{room.capacity === null ? "inside" : `of ${figure(room.capacity)}`}</span>
          </p>
          {room.capacity !== null && <CapacityBar occupation={count ?? 0} capacity={room.capacity} />}
          <p class={pending.length > 0 ? "pending" : "muted"}>{standing}</p>
          {outbox.trouble && (
            <p class="outcome error" role="alert">
              {outbox.trouble}
            </p>
          )}
        </section>
        <div class="extras">
          <button type="button" onClick={() => setAsking("party")}>
            Party
          </button>
          <button type="button" onClick={() => setAsking("count")}>
            Set count
          </button>
          <button type="button" disabled={!last} onClick={() => outbox.undo()}>
            Undo {last && inWords(last.tap.count)}
          </button>
        </div>
        <div class="thumbs">
          <button type="button" onClick={() => tap({ partySize: -1 })}>
            −1 <small>out</small>
          </button>
          <button type="button" class="primary" onClick={() => tap({ partySize: 1 })}>
            +1 <small>in</small>
          </button>
        </div>
      </div>
      {asking && <NumberDialog question={asking} onAnswer={tap} onClose={() => setAsking(null)} />}
    </Page>
  );
}

type Question = "party" | "count";

interface NumberDialogProps {
  question: Question;
  onAnswer(count: TapCount): void;
  onClose(): void;
}

function NumberDialog({ question, onAnswer, onClose }: NumberDialogProps) {
  const dialog = useRef<HTMLDialogElement | null>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const isParty = question === "party";
  const submit = ({ currentTarget, submitter }: SubmitEvent) => {
    const people = Number(new FormData(currentTarget as HTMLFormElement).get("people"));
    onAnswer(isParty ? { partySize: people * Number((submitter as HTMLButtonElement).value) } : { occupation: people });
  };
  return (
    <dialog class="card" ref={dialog} onClose={onClose} aria-label={isParty ? "Party" : "Set count"}>
      <form class="stack" method="dialog" onSubmit={submit}>
        <label class="field">
          <span>{isParty ? "How many in the party?" : "How many are inside now?"}</span>
          <input name="people" type="number" inputMode="numeric" min={isParty ? 1 : 0} max={LIMITS.people} required />
        </label>
        <div class="extras">
          <button type="submit" class="primary" value="1">
            {isParty ? "Came in" : "Set"}
          </button>
          {isParty && (
            <button type="submit" value="-1">
              Left
            </button>
          )}
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}

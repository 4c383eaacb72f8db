import type { Caller } from "../../access/caller.ts";
import type { Change } from "../../hub/change.ts";

/** A period of one import, with both its ends. */
export interface Stretch {
  importId: number;
  from: number;
  to: number;
}

/** Returns the id of a new void. Given a stretch it hides that, and otherwise the events that are given its id. */
export function addVoid({ store, now }: Change, by: Caller, reason: string | null, stretch?: Stretch): number {
  const query =
    "INSERT INTO voids (time, key_name, reason, import_id, from_time, to_time) VALUES (?, ?, ?, ?, ?, ?) RETURNING id";
  return (
    store.db.number(
      query,
      now,
      by.name,
      reason,
      stretch?.importId ?? null,
      stretch?.from ?? null,
      stretch?.to ?? null,
    ) ?? 0
  );
}

/** The rows stay, so that no void's id is used twice. */
export function liftVoidsOn({ store }: Change, importId: number): void {
  store.db.run("UPDATE voids SET import_id = NULL WHERE import_id = ?", importId);
}

export function hide(change: Change, seqs: number[], by: Caller, reason: string | null): void {
  mark(change, seqs, addVoid(change, by, reason));
}

export function show(change: Change, seqs: number[]): void {
  mark(change, seqs, -(change.store.db.number("SELECT max(id) FROM voids") ?? 0));
}

function mark({ store }: Change, seqs: number[], voidId: number): void {
  store.db.run(
    "UPDATE events SET void_id = ? WHERE seq IN (SELECT value FROM json_each(?))",
    voidId,
    JSON.stringify(seqs),
  );
}

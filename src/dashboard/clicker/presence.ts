import { useEffect } from "preact/hooks";
import { newId, type Subscription } from "../../client/index.ts";
import type { Live } from "../app/live.ts";
import { load, save, unsentTaps } from "../app/saved.ts";
import { outbox } from "./outbox.ts";

/** The same after a reload, so that the hub knows a lost clicker when it comes back. */
function deviceId(): string {
  const id = load<string>("clicker id") ?? newId();
  save("clicker id", id);
  return id;
}

/** Lets the hub know that a room is being counted here, for as long as this page is in view or has taps to send. */
export function usePresence(room: string, { subscribe }: Live): void {
  useEffect(() => {
    let presence: Subscription | undefined;
    let [hadUnsent, wasLive] = [false, false];
    const leave = () => {
      presence?.close();
      presence = undefined;
    };
    const review = () => {
      const hasUnsent = unsentTaps() > 0;
      // Only after an outage can the hub be waiting to hear this, and each message is billed.
      if (hadUnsent && !hasUnsent) presence?.allSent();
      hadUnsent = hasUnsent && (hadUnsent || !wasLive || presence?.status !== "live");
      wasLive = presence?.status === "live";
      if (!document.hidden || hasUnsent)
        presence ??= subscribe({ counting: room, device: deviceId(), unsent: unsentTaps, onChange: review });
      // A goodbye needs a working socket. Without one, the hub would take this phone for lost.
      else if (wasLive) leave();
    };
    const listening = new AbortController();
    const { signal } = listening;
    document.addEventListener("visibilitychange", review, { signal });
    outbox.addEventListener("change", review, { signal });
    addEventListener("pageshow", review, { signal });
    addEventListener("pagehide", leave, { signal });
    review();
    return () => {
      listening.abort();
      leave();
      // The page goes on, as a roll call perhaps, without counting.
      subscribe({});
    };
  }, [room]);
}

import type { Caller } from "../../access/caller.ts";
import { ADMIN_IN_URL, type Credential, WRONG_KEY } from "../../access/credential.ts";
import { SECOND } from "../../common/time.ts";
import type { Store } from "../../hub/store/store.ts";
import { LIMITS } from "../../protocol/limits.ts";
import { Problem, unauthorized } from "../../protocol/problem.ts";
import { keysIn } from "./store.ts";

const RATE = LIMITS.requestsPerKeyPerSecond;

/** The hub's half of access: whose a stored key is, and whether it has asked too often. */
export class Gatekeeper {
  // Forgotten on hibernation, by which time every allowance would have filled up again.
  private readonly allowances = new Map<string, { left: number; time: number }>();

  constructor(private readonly store: Store) {}

  admit(credential: Credential): Caller {
    if ("caller" in credential) return credential.caller;
    const key = keysIn({ store: this.store }).findByHash(credential.keyHash);
    if (!key) throw unauthorized(WRONG_KEY);
    if (key.role === "admin" && credential.inUrl) throw unauthorized(ADMIN_IN_URL);
    this.charge(key.id);
    return { name: key.name, role: key.role, rooms: key.rooms, keyId: key.id };
  }

  /** For each message on a socket, whose key may have been revoked since it was opened. */
  readmit(who: Omit<Caller, "rooms">): Caller {
    if (who.keyId === undefined) return { ...who, rooms: null };
    const key = keysIn({ store: this.store }).find(who.keyId);
    if (!key) throw unauthorized(WRONG_KEY);
    this.charge(key.id);
    return { ...who, rooms: key.rooms };
  }

  private charge(keyId: string): void {
    const time = Date.now();
    const before = this.allowances.get(keyId) ?? { left: RATE, time };
    const left = Math.min(RATE, before.left + (Math.max(0, time - before.time) / SECOND) * RATE);
    if (left < 1) {
      throw new Problem("too_fast", `A key may make ${RATE} requests a second. Send events in batches.`);
    }
    this.allowances.set(keyId, { left: left - 1, time });
  }
}

import { LIMITS } from "../limits.ts";
import { Problem, unauthorized } from "../problem.ts";
import type { KeyStore } from "../store/keys.ts";
import { SECOND } from "../time.ts";
import type { Caller } from "./caller.ts";
import { ADMIN_IN_URL, type Credential, WRONG_KEY } from "./identify.ts";

const RATE = LIMITS.requestsPerKeyPerSecond;

/** The hub's half of access: whose a stored key is, and whether it has asked too often. */
export class Gatekeeper {
  // Forgotten on hibernation, by which time every allowance would have filled up again.
  private readonly allowances = new Map<string, { left: number; time: number }>();

  constructor(private readonly keys: KeyStore) {}

  admit(credential: Credential): Caller {
    if ("caller" in credential) return credential.caller;
    const key = this.keys.findByHash(credential.keyHash);
    if (!key) throw unauthorized(WRONG_KEY);
    if (key.role === "admin" && credential.inUrl) throw unauthorized(ADMIN_IN_URL);
    this.charge(key.id);
    return { name: key.name, role: key.role, rooms: key.rooms, keyId: key.id };
  }

  charge(keyId: string): void {
    const time = Date.now();
    const before = this.allowances.get(keyId) ?? { left: RATE, time };
    const left = Math.min(RATE, before.left + (Math.max(0, time - before.time) / SECOND) * RATE);
    if (left < 1) {
      throw new Problem(429, `A key may make ${RATE} requests a second. Send events in batches.`, {
        headers: { "Retry-After": "1" },
      });
    }
    this.allowances.set(keyId, { left: left - 1, time });
  }
}

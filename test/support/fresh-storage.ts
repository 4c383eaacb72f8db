import { reset } from "cloudflare:test";
import { afterAll } from "vitest";

// Files share a runtime, and none may meet another's hubs or hear their alarms.
afterAll(() => reset());

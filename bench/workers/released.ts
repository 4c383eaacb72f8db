// Writes storage in the first released format: a log of one entry a minute in room 4, up to a given time.

import { DurableObject } from "cloudflare:workers";
import { MINUTE } from "../../src/common/time.ts";
import { MIGRATIONS } from "../../src/hub/store/migrations/index.ts";

const RELEASED = MIGRATIONS.slice(0, 3);

export class RoomHub extends DurableObject {
  override async fetch(request: Request): Promise<Response> {
    const { events, until } = await request.json<{ events: number; until: number }>();
    const { sql } = this.ctx.storage;
    sql.exec("CREATE TABLE migrations (version INTEGER PRIMARY KEY)");
    for (const [index, statements] of RELEASED.entries())
      sql.exec(`${statements}; INSERT INTO migrations VALUES (${index + 1})`);
    sql.exec(
      `WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ?1)
       INSERT INTO events (seq, room_id, time, arrived, kind, entered, exited, occupation, drift, source, key_name)
       SELECT n, 4, ?2 - (?1 - n) * ?3, ?2, 'flow', 1, 0, iif(n % 64 = 0, n, NULL), iif(n % 64 = 0, 0, NULL), '', 'admin'
       FROM numbers`,
      ...[events, until, MINUTE],
    );
    sql.exec("UPDATE rooms SET occupation = ?1, seq = ?1, events_logged = ?1, time = ?2 WHERE id = 4", events, until);
    return new Response();
  }
}

export default {
  fetch: (request, env) => env.HUB.getByName("main").fetch(request),
} satisfies ExportedHandler<{ HUB: DurableObjectNamespace }>;

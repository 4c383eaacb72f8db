import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DAY } from "../../common/time.ts";
import { eventTime } from "../../counting/event-time.ts";
import type { IncomingEvent } from "../../intake/event.ts";

/**
 * Sorts more events than fit in memory, by way of a temporary file for each day. They have to go in order of
 * time, because a hub refuses what is more than a week older than it already has.
 */
export class Spool {
  size = 0;
  private readonly folder = mkdtempSync(join(tmpdir(), "cinema-monitor-import-"));
  private readonly days = new Set<number>();
  private readonly now = Date.now();

  add(events: IncomingEvent[]): void {
    const linesByDay = new Map<number, string>();
    for (const event of events) {
      const day = Math.floor(this.timeOf(event) / DAY);
      linesByDay.set(day, `${linesByDay.get(day) ?? ""}${JSON.stringify(event)}\n`);
    }
    for (const [day, lines] of linesByDay) {
      appendFileSync(join(this.folder, `day${day}`), lines);
      this.days.add(day);
    }
    this.size += events.length;
  }

  *inOrder(): Generator<IncomingEvent> {
    for (const day of [...this.days].sort((a, b) => a - b)) {
      const lines = readFileSync(join(this.folder, `day${day}`), "utf8")
        .trimEnd()
        .split("\n");
      const events = lines.map((line): IncomingEvent => JSON.parse(line));
      yield* events.sort((a, b) => this.timeOf(a) - this.timeOf(b));
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private timeOf(event: IncomingEvent): number {
    return eventTime(event.time, this.now).time;
  }
}

import { rfc3339 } from "../../common/time.ts";
import type { News } from "../../hub/change.ts";
import type { Room, Target } from "../../protocol/index.ts";
import type { TargetStore } from "./store.ts";

/** Slack reads `<…>` as a link or a mention, and `*` and `_` as emphasis. Names have to stay names. */
function slackMessage(text: string): unknown {
  return { text: text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"), mrkdwn: false };
}

function countInWords({ name, occupation, capacity }: Room): string {
  if (occupation === null) return `${name}: no count yet`;
  return capacity === null ? `${name}: ${occupation} inside` : `${name}: ${occupation} of ${capacity}`;
}

function withDoubt(text: string, doubts: Room["doubts"]): string {
  return doubts?.[0] ? `${text} (may be wrong: ${doubts[0].text})` : text;
}

function payloadsFor({ on, format }: Target, { updates, alerts, withdrawn }: News, timestamp: string): unknown[] {
  if (on === "updates") {
    return updates.map((data) =>
      format === "slack"
        ? slackMessage(withDoubt(countInWords(data), data.doubts))
        : { type: "update", timestamp, data, countWithdrawn: withdrawn.includes(data.room) || undefined },
    );
  }
  return alerts.map(({ alert, room, zone, text, data }) => {
    const doubts = updates.find((update) => update.room === room)?.doubts;
    if (format === "json")
      return { type: "alert", timestamp, data: { alert, room, zone, text, ...Object(data), doubts } };
    return slackMessage(alert === "doubt" || alert === "silent" ? text : withDoubt(text, doubts));
  });
}

/** Runs inside the change's own transaction, so no change is stored without its messages. Returns whether there were any. */
export function queueMessages(targets: TargetStore, news: News, now: number): boolean {
  let hasQueued = false;
  for (const target of targets.listening()) {
    for (const payload of payloadsFor(target, news, rfc3339(now))) {
      targets.enqueue(target.id, { id: `msg_${crypto.randomUUID()}`, body: JSON.stringify(payload), queued: now });
      hasQueued = true;
    }
  }
  return hasQueued;
}

import * as v from "valibot";
import { isLoopback } from "../access/loopback.ts";
import { randomText } from "../access/secrets.ts";
import { newWebhookSecret } from "../access/signature.ts";
import { LIMITS } from "../limits.ts";
import { Problem } from "../problem.ts";
import type { Target } from "../protocol.ts";
import { line, oneOf } from "../schema.ts";
import type { StoredTarget } from "../store/targets.ts";
import { type Call, created, found, operation, requireSpace } from "./operation.ts";
import * as shapes from "./shapes.ts";

const TargetBody = v.object({
  url: line(2000),
  on: v.optional(oneOf("alerts", "updates"), "alerts"),
  format: v.optional(oneOf("json", "slack"), "json"),
});

function requireDeliverable(text: string, hub: URL): void {
  if (!URL.canParse(text)) throw new Problem(422, "url must be a whole URL, such as https://example.com/hook");
  const url = new URL(text);
  if (url.username || url.password) throw new Problem(422, "url must not hold a user name or password");
  const schemes = !isLoopback(url.hostname) ? ["https:"] : isLoopback(hub.hostname) ? ["https:", "http:"] : [];
  if (!schemes.includes(url.protocol)) {
    throw new Problem(
      422,
      "url must be https; only a hub that is running locally may deliver to loopback, or use http there",
    );
  }
}

function view({ id, url, on, format, queued, dropped, lastResult }: StoredTarget): Target {
  return { id, url, on, format, queued, dropped, lastResult };
}

function findTarget({ venue, params: { id = "" } }: Call): StoredTarget {
  return found(venue.store.targets.find(id), "target", id);
}

export const listTargets = operation({
  summary: "Every outgoing webhook, with its last result.",
  returns: v.object({ targets: v.array(shapes.Target) }),
  run: ({ venue }) => ({ targets: venue.store.targets.list().map(view) }),
});

export const postTarget = operation({
  summary: "Add an outgoing webhook. Its signing secret is shown only here.",
  body: TargetBody,
  status: 201,
  returns: v.object({ ...shapes.Target.entries, secret: v.string() }),
  run(call) {
    const { targets } = call.venue.store;
    requireDeliverable(call.body.url, call.url);
    requireSpace(targets.list().length, LIMITS.targets, "targets");
    const target = { ...call.body, id: randomText(10), secret: newWebhookSecret() };
    call.venue.change(() => targets.save(target));
    return created(call, `/resources/targets/${target.id}`, { ...target, queued: 0, dropped: 0, lastResult: null });
  },
});

export const getTarget = operation({
  summary: "One outgoing webhook.",
  returns: shapes.Target,
  run: (call) => view(findTarget(call)),
});

export const putTarget = operation({
  summary: "Change an outgoing webhook. It keeps its secret and its queue, which is tried again at once.",
  body: TargetBody,
  returns: shapes.Target,
  run(call) {
    const target = { ...findTarget(call), ...call.body };
    requireDeliverable(target.url, call.url);
    call.venue.change(({ store }) => store.targets.save(target));
    call.venue.schedule.plan();
    return view(target);
  },
});

export const deleteTarget = operation({
  summary: "Remove an outgoing webhook and its queue.",
  status: 204,
  run(call) {
    const { id } = findTarget(call);
    call.venue.change(({ store }) => store.targets.remove(id));
    call.venue.schedule.plan();
  },
});

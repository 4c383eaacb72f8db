import { type IRequestStrict, IttyRouter } from "itty-router";
import { requireRole } from "../access/caller.ts";
import { log } from "../common/log.ts";
import type { Description } from "../hub/operation.ts";
import { responseOf } from "../protocol/answer.ts";
import { Problem } from "../protocol/problem.ts";
import { type Address, addressOf, decodeSegment } from "./address.ts";
import { bodyOf, discardBody } from "./body.ts";
import { callHub, withoutKey } from "./call-hub.ts";
import { notFoundPage, serveDashboard } from "./dashboard.ts";
import type { Env } from "./env.ts";
import { identify } from "./identify.ts";
import { answerOptions } from "./options.ts";
import { isTrustedOrigin, refuseUntrustedOrigin, withCors } from "./origins.ts";
import type { EdgeContext, Route } from "./route.ts";

type Api = Pick<EdgeContext, "routes" | "operations">;

interface Match {
  /** One for each method that the path has. */
  routes: Route[];
  params: Record<string, string>;
}

interface Exchange {
  request: Request;
  env: Env;
  url: URL;
  address: Address;
  isTrusted: boolean;
}

/** Turns the route table into a Worker: find the route, check origin and credentials, and pass it to the hub. */
export function gateway<Name extends string>(
  operations: Record<Name, Description>,
  table: Route<NoInfer<Name>>[],
): ExportedHandler<Env> {
  const router = IttyRouter<IRequestStrict, [], Match | undefined>();
  const plainPaths = new Map<string, Match>();
  for (const [path, routes] of Map.groupBy(table, ([, path]) => path)) {
    if (path.includes(":")) router.all(path, ({ params }): Match => ({ routes, params }));
    else plainPaths.set(path, { routes, params: {} });
  }

  return {
    async fetch(request, env) {
      const url = new URL(request.url);
      const origin = request.headers.get("Origin");
      const isTrusted = isTrustedOrigin(origin, url, env);
      let sharedWith = isTrusted ? origin : null;
      let match: Match | undefined;
      try {
        const address = addressOf(url, env);
        match =
          plainPaths.get(address.path) ??
          (await router.fetch({ method: request.method, url: url.origin + address.path }));
        const route = match && routeFor(request, match);
        if (!isTrusted) refuseUntrustedOrigin(origin, route?.[2] === "view" || route?.[2] === "anyone", env);
        sharedWith = origin;
        const exchange = { request, env, url, address, isTrusted };
        return withCors(await respond(exchange, { routes: table, operations }, match), sharedWith);
      } catch (error) {
        const problem = Problem.from(error);
        const route = match?.routes[0]?.[1];
        if (route) log("warn", "refused", { method: request.method, route, status: problem.status });
        await discardBody(request);
        const page = !match && problem.status === 404 ? await notFoundPage(request, env) : undefined;
        return page ?? withCors(responseOf(problem.toAnswer()), sharedWith);
      }
    },
  };
}

/** A preflight stands for the request that it asks about. */
function routeFor({ method, headers }: Request, { routes }: Match): Route | undefined {
  const meant = method === "OPTIONS" ? headers.get("Access-Control-Request-Method") : method;
  return routes.find(([routeMethod]) => routeMethod === (meant === "HEAD" ? "GET" : meant));
}

async function respond(exchange: Exchange, api: Api, match: Match | undefined): Promise<Response> {
  const { request, env, url, address, isTrusted } = exchange;
  if (!match) return serveDashboard(request, address.path, env);

  const route = routeFor(request, match);
  if (!route || request.method === "OPTIONS") {
    const allow = match.routes.flatMap(([method]) => (method === "GET" ? ["GET", "HEAD"] : method)).join(", ");
    if (request.method === "OPTIONS") return answerOptions(request.headers, allow);
    throw new Problem("wrong_method", `This route takes ${allow}.`, { headers: { Allow: `${allow}, OPTIONS` } });
  }

  const [method, , needs, handler] = route;
  const { key: pathKey, ...params } = Object.fromEntries(
    Object.entries(match.params).map(([name, value]) => [name, decodeSegment(value)]),
  );
  let body: Promise<Uint8Array> | undefined;
  const readBody = () => (body ??= bodyOf(request));

  const role = needs === "anyone" ? "view" : needs;
  const credential = async () => {
    const found = await identify({ headers: request.headers, url, pathKey, needs: role, readBody }, env);
    if ("caller" in found) requireRole(found.caller, role);
    return found;
  };
  const ask: EdgeContext["ask"] = async (operation, headers, extraParams) => {
    const call = {
      operation,
      needs: role,
      credential: await credential(),
      viewOnly: !isTrusted,
      params: { ...params, ...extraParams },
      base: address.base,
      url: withoutKey(url),
      headers,
    };
    return callHub(env, address.hub, call, method === "GET" ? undefined : await readBody());
  };

  if (typeof handler === "string") return ask(handler, Object.fromEntries(request.headers));
  return handler.answer({ url, base: address.base, env, hub: address.hub, ...api, credential, ask });
}

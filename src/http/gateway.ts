import { type IRequestStrict, IttyRouter } from "itty-router";
import { requireRole } from "../access/caller.ts";
import { identify } from "../access/identify.ts";
import { isTrustedOrigin, refuseUntrustedOrigin, withCors } from "../access/origins.ts";
import type { Env } from "../env.ts";
import { log } from "../log.ts";
import { Problem } from "../problem.ts";
import { type Address, addressOf, decodeSegment } from "./address.ts";
import { bodyOf, discardBody } from "./body.ts";
import { serveDashboard } from "./dashboard.ts";
import { callHub } from "./hub-call.ts";
import { answerOptions } from "./options.ts";
import type { EdgeContext, Route } from "./route.ts";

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
export function gateway(table: Route[]): ExportedHandler<Env> {
  const router = IttyRouter<IRequestStrict, [], Match | undefined>();
  for (const [path, routes] of Map.groupBy(table, ([, path]) => path)) {
    router.all(path, ({ params }): Match => ({ routes, params }));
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
        match = await router.fetch({ method: request.method, url: url.origin + address.path });
        const route = match && routeFor(request, match);
        if (!isTrusted) refuseUntrustedOrigin(origin, route?.[2] === "view" || route?.[2] === "anyone", env);
        sharedWith = origin;
        const exchange = { request, env, url, address, isTrusted };
        return withCors(await respond(exchange, table, match), sharedWith);
      } catch (error) {
        const problem = Problem.from(error);
        const route = match?.routes[0]?.[1];
        if (route) log("warn", "refused", { method: request.method, route, status: problem.status });
        await discardBody(request);
        return withCors(problem.toResponse(), sharedWith);
      }
    },
  };
}

/** A preflight stands for the request that it asks about. */
function routeFor({ method, headers }: Request, { routes }: Match): Route | undefined {
  const meant = method === "OPTIONS" ? headers.get("Access-Control-Request-Method") : method;
  return routes.find(([routeMethod]) => routeMethod === (meant === "HEAD" ? "GET" : meant));
}

async function respond(exchange: Exchange, table: Route[], match: Match | undefined): Promise<Response> {
  const { request, env, url, address, isTrusted } = exchange;
  if (!match) return serveDashboard(request, address.path, env);

  const allow = match.routes.flatMap(([method]) => (method === "GET" ? ["GET", "HEAD"] : method)).join(", ");
  if (request.method === "OPTIONS") return answerOptions(request.headers, allow);
  const route = routeFor(request, match);
  if (!route) throw new Problem(405, `This route takes ${allow}.`, { headers: { Allow: `${allow}, OPTIONS` } });

  const [method, , needs, handler] = route;
  const { key: pathKey, ...params } = Object.fromEntries(
    Object.entries(match.params).map(([name, value]) => [name, decodeSegment(value)]),
  );
  let body: Promise<Uint8Array> | undefined;
  const readBody = () => (body ??= bodyOf(request));

  const ask: EdgeContext["ask"] = async (operation, init, extraParams) => {
    const role = needs === "anyone" ? "view" : needs;
    const credential = await identify({ headers: request.headers, url, pathKey, needs: role, readBody }, env);
    if ("caller" in credential) requireRole(credential.caller, role);
    const call = {
      operation,
      needs: role,
      credential,
      viewOnly: !isTrusted,
      params: { ...params, ...extraParams },
      base: address.base,
    };
    return callHub(env, address.hub, call, url, { ...init, body: method === "GET" ? null : await readBody() });
  };

  if (typeof handler === "string") return ask(handler, { method, headers: request.headers });
  return handler.answer({ url, base: address.base, routes: table, ask });
}

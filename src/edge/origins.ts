import { Problem, quote } from "../protocol/problem.ts";
import { type Env, isPubliclyReadable, listIn } from "./env.ts";

/** False for a page on a site that the hub has not been told about. */
export function isTrustedOrigin(origin: string | null, url: URL, env: Env): boolean {
  // Behind a proxy that ends TLS, the hub's own pages come from https while it sees http.
  if (origin === null || origin === url.origin || origin === `https://${url.host}`) return true;
  return listIn(env.ALLOWED_ORIGINS).some(
    (allowed) => URL.canParse(allowed) && new URL(allowed).origin === origin && origin !== "null",
  );
}

/** Other sites may only read, and only from a public hub. */
export function refuseUntrustedOrigin(origin: string | null, isReading: boolean, env: Env): void {
  if (isReading && isPubliclyReadable(env)) return;
  throw new Problem(
    "forbidden",
    `Pages from ${quote(origin)} may not do this. Add the origin to ALLOWED_ORIGINS to allow it.`,
  );
}

export function withCors(response: Response, origin: string | null): Response {
  if (origin === null || response.webSocket) return response;
  const shared = new Response(response.body, response);
  shared.headers.set("Access-Control-Allow-Origin", origin);
  shared.headers.set("Access-Control-Expose-Headers", "Retry-After, Location, Link, Content-Disposition");
  shared.headers.append("Vary", "Origin");
  return shared;
}

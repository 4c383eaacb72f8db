import type { Hubs } from "../hub/hub-call.ts";

export interface Env {
  HUB: Hubs;
  ASSETS: Fetcher;
  ADMIN_TOKEN?: string;
  WEBHOOK_SECRET?: string;
  /** A boolean when wrangler.toml gives it without quotes. */
  PUBLIC_READ?: string | boolean;
  ALLOWED_ORIGINS?: string;
  VENUES?: string;
  /** Anything but `free`, the default, turns off the warning about the day's use. */
  PLAN?: string;
  /** Set by `serve --https`. */
  CERTIFICATE?: string;
}

export function listIn(variable: string | undefined): string[] {
  return (variable ?? "").split(/[\s,]+/).filter(Boolean);
}

export function isPubliclyReadable(env: Env): boolean {
  return String(env.PUBLIC_READ).trim().toLowerCase() === "true";
}

import { logFailure } from "./log.ts";
import type { ProblemDetails, RowError } from "./protocol.ts";

const TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  413: "Content Too Large",
  422: "Unprocessable Content",
  426: "Upgrade Required",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const;

interface Extras {
  headers?: Record<string, string>;
  errors?: RowError[];
}

/** The one error type. Its message is written for the caller and is safe to send. */
export class Problem extends Error {
  constructor(
    readonly status: keyof typeof TITLES,
    detail: string,
    readonly extras: Extras = {},
  ) {
    super(detail);
  }

  /** Anything unforeseen is logged here and leaves the server without its message or stack. */
  static from(error: unknown): Problem {
    if (error instanceof Problem) return error;
    logFailure("unexpected_error", error);
    return new Problem(500, "Something went wrong in the hub. Its log has the details.");
  }

  toResponse(): Response {
    const { status, message, extras } = this;
    const body: ProblemDetails = { title: TITLES[status], status, detail: message, errors: extras.errors };
    return Response.json(
      { type: "about:blank", ...body },
      { status, headers: { "Content-Type": "application/problem+json", ...extras.headers } },
    );
  }
}

export function unavailable(detail: string): Problem {
  return new Problem(503, detail, { headers: { "Retry-After": "2" } });
}

export function unauthorized(detail: string): Problem {
  return new Problem(401, detail, { headers: { "WWW-Authenticate": 'Bearer realm="cinema-monitor"' } });
}

/** A caller's value as it appears in a message: quoted, on one line, and short. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  const text = typeof value === "string" ? JSON.stringify(value.slice(0, 81)) : String(value);
  return text.length > 80 ? `${text.slice(0, 79).toWellFormed()}…` : text;
}

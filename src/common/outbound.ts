import { isLoopback } from "./loopback.ts";

/** Why the hub may not call a URL, as the end of a sentence, if it may not. */
export function whyNotCallable(text: string, isHubLocal: boolean): string | undefined {
  if (!URL.canParse(text)) return "must be a whole URL, such as https://example.com/hook";
  const url = new URL(text);
  if (url.username || url.password) return "must not hold a user name or password";
  const schemes = !isLoopback(url.hostname) ? ["https:"] : isHubLocal ? ["https:", "http:"] : [];
  return schemes.includes(url.protocol)
    ? undefined
    : "must be https; only a hub that is running locally may call loopback, or use http there";
}

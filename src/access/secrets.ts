import { sha256, utf8 } from "../common/bytes.ts";

// Letters and digits only, so that a key survives any URL, header or device form.
const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** 62^22 is just over 2^130. */
const KEY_LENGTH = 22;

export function randomText(length: number): string {
  let text = "";
  while (text.length < length) {
    // Six bits give 64 values. Dropping the last two keeps every character equally likely.
    for (const byte of crypto.getRandomValues(new Uint8Array(length))) text += ALPHABET[byte & 63] ?? "";
  }
  return text.slice(0, length);
}

/** Cloudflare's logs hide a part of a URL only if it has two digits, two capitals and two small letters. */
export function newKey(): string {
  const key = randomText(KEY_LENGTH);
  return [/\d.*\d/, /[A-Z].*[A-Z]/, /[a-z].*[a-z]/].every((pair) => pair.test(key)) ? key : newKey();
}

export function looksLikeKey(text: string): boolean {
  return text.length === KEY_LENGTH && /^[A-Za-z0-9]+$/.test(text);
}

/** A key is too random to guess, so a fast hash guards it as well as a slow one. */
export function hashKey(key: string): Promise<string> {
  return sha256(utf8(key));
}

/** Takes the same time whatever the secret is, its length included. */
export function matchesSecret(given: string, secret: string): boolean {
  const [a, b] = [utf8(given), utf8(secret)];
  const isSameLength = a.length === b.length;
  return crypto.subtle.timingSafeEqual(a, isSameLength ? b : a) && isSameLength;
}

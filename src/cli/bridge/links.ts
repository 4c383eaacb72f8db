import { createHash } from "node:crypto";
import { loadJson, saveJson } from "./spool.ts";

export interface LinkState {
  link: string;
  online: boolean;
  room?: string;
}

const LONGEST_NAME = 200;

/** What the hub knows a topic or a URL by. */
export function linkName(text: string): string {
  const name = text.replace(/\p{Cc}/gu, "\ufffd").trim();
  return name.length <= LONGEST_NAME ? name : `${name.slice(0, 180)}…${shortHash(text)}`;
}

export const shortHash = (text: string | Buffer): string =>
  createHash("sha256").update(text).digest("hex").slice(0, 10);

/** Whether each link works. Only a fresh report puts one online, since a change may have been missed while it was not. */
export class Links {
  private readonly states = new Map<string, LinkState>();
  /** Every topic that has reported, from earlier runs too, so that its loss can be told before it speaks again. */
  readonly knownTopics: Set<string>;
  hasNews = false;
  onNews = (): void => {};

  constructor(private readonly path: string) {
    this.knownTopics = new Set(loadJson<string[]>(path));
  }

  rememberTopic(topic: string): void {
    if (!this.knownTopics.has(topic)) saveJson(this.path, [...this.knownTopics.add(topic)]);
  }

  isOnline(link: string): boolean | undefined {
    return this.states.get(link)?.online;
  }

  /** Returns whether that is news. */
  set(state: LinkState): boolean {
    if (this.isOnline(state.link) === state.online) return false;
    this.states.set(state.link, state);
    this.hasNews = true;
    this.onNews();
    return true;
  }

  list(): LinkState[] {
    return [...this.states.values()];
  }
}

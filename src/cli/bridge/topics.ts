export function isFilter(filter: string): boolean {
  const levels = filter.split("/");
  const isLevel = (level: string, index: number) =>
    level === "+" || (level === "#" && index === levels.length - 1) || !/[+#]/.test(level);
  return filter !== "" && levels.every(isLevel);
}

export const hasWildcard = (filter: string): boolean => /[+#]/.test(filter);

export function matches(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  const takesRest = wanted.at(-1) === "#";
  if (takesRest) wanted.pop();
  const isLongEnough = takesRest ? levels.length >= wanted.length : levels.length === wanted.length;
  return isLongEnough && wanted.every((level, index) => level === "+" || level === levels[index]);
}

/**
 * Where the device behind a topic says whether it is there. It guesses only for makes that it knows, since some
 * brokers drop a client that asks for a topic that it may not have.
 */
export function availabilityOf(topic: string, given?: string): string[] {
  const levels = topic.split("/");
  if (given)
    return [
      given
        .split("/")
        .map((level, index) => (level === "+" ? levels[index] : level))
        .join("/"),
    ];
  if (levels[0] === "frigate") return ["frigate/available", `frigate/${levels[1]}/status/detect`];
  if (levels[0] === "zigbee2mqtt") return ["zigbee2mqtt/bridge/state", `${topic}/availability`];
  const espHome = /^(.+)\/(?:sensor|number)\/[^/]+\/state$/.exec(topic);
  return espHome ? [`${espHome[1]}/status`] : [];
}

/** Undefined for a payload that says nothing of availability. */
export function isOnline(payload: string): boolean | undefined {
  const word = /^(?:\{\s*"state"\s*:\s*)?"?(\w+)"?\s*\}?$/.exec(payload.trim())?.[1]?.toLowerCase() ?? "";
  if (word === "online") return true;
  return ["offline", "stopped", "disabled", "unavailable", "nan"].includes(word) ? false : undefined;
}

const MINUTE_MS = 60_000;
/** A request reaches the supplier, and is counted there, a little after it is sent. */
const WINDOW_MS = MINUTE_MS + 1000;

/** When the latest requests were sent or are due. By origin, because the suppliers of one service share its limit. */
const reserved = new Map<string, number[]>();

/** Books the next request to an origin, and gives the milliseconds that it must wait. */
export function reserveRequest(origin: string, requestsPerMinute: number): number {
  const now = performance.now();
  const times = (reserved.get(origin) ?? []).filter((time) => time > now - WINDOW_MS);
  const blocking = times.at(-requestsPerMinute);
  const at = Math.max(now, blocking === undefined ? now : blocking + WINDOW_MS);
  reserved.set(origin, [...times, at]);
  return at - now;
}

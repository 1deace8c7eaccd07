/** All times are milliseconds since 1970 in UTC. */
export type Time = number;

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** How far two healthy clocks may differ. */
export const CLOCK_SKEW = 5 * MINUTE;
/** Between two polls of one address. */
export const MIN_INTERVAL_SECONDS = 5;

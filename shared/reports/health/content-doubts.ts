import { DAY, HOUR, MINUTE, type Time } from '../../base/time.ts';
import { counted, span } from '../../base/wording.ts';
import { type ContentHistory, maxUnchangedMs, missingShare, usualPause } from '../../lifecycle/content-history.ts';
import type { Doubt, DoubtSettings } from '../../model/doubt.ts';

export const DEFAULT_OLD_DAYS = 2;
export const DEFAULT_VANISHED_PERCENT = 50;
/** A supplier that is polled seldom gets at least this many polls in which to change. */
const MIN_POLLS = 5;

export interface ContentFacts {
  history: ContentHistory;
  settings: DoubtSettings;
  /** What it holds. Default: records. */
  noun?: string;
  /** A table may stay as it is for years. */
  isTable?: boolean;
  /** Until when the content is known not to have changed. */
  confirmedAt: Time;
  /** The time between polls; 0 for a supplier that pushes. */
  intervalMs: number;
  /** The current time as the rules see it. */
  now: Time;
}

function vanishedDoubt({ history, settings, noun = 'record' }: ContentFacts): Doubt | undefined {
  const { vanishedPercent = DEFAULT_VANISHED_PERCENT } = settings;
  const drop = history.drops.find((one) => one.most === 0 || missingShare(one) * 100 > vanishedPercent);
  if (!drop) return undefined;
  const { id, at, before, left } = drop;
  const howMany = left === 0 ? 'All' : `${(before - left).toLocaleString('en')} of`;
  return {
    cause: 'vanished',
    id: `vanished ${id}`,
    since: at,
    message: `${howMany} its ${counted(before, noun)} vanished at once, and may still hold on the road.`,
    remedy: 'Ask the supplier whether its source has failed. The timeline shows the records as they were before.',
  };
}

function oldDoubt({ history, settings, confirmedAt, now }: ContentFacts): Doubt | undefined {
  const { publicationTime, ageBeforeChange, changed } = history;
  const limit = settings.oldDays ? settings.oldDays * DAY : Math.max(DEFAULT_OLD_DAYS * DAY, 2 * usualPause(history));
  if (publicationTime === null || now - publicationTime <= limit) return undefined;
  // Some suppliers never move their publication time, and change their records all the same.
  if (ageBeforeChange > limit && confirmedAt - changed.at <= Math.max(HOUR, 2 * usualPause(history))) return undefined;
  return {
    cause: 'old',
    id: `old ${publicationTime}`,
    since: changed.at,
    message: `Its latest publication is ${span(now - publicationTime)} old, and nothing changes.`,
    remedy: 'Ask the supplier whether the feed has stopped, or has moved to another address.',
  };
}

function stillDoubt({ history, settings, confirmedAt, intervalMs }: ContentFacts): Doubt | undefined {
  const { stillMinutes } = settings;
  const limit = stillMinutes ? stillMinutes * MINUTE : Math.max(maxUnchangedMs(history), MIN_POLLS * intervalMs);
  if (confirmedAt - history.changed.at <= limit) return undefined;
  const usual = usualPause(history);
  const comparison = usual && !stillMinutes ? `, though it usually changes within ${span(usual)}` : '';
  return {
    cause: 'still',
    id: `still ${history.changed.id}`,
    since: history.changed.at,
    message: `Its content has stood still for over ${span(limit)}${comparison}.`,
    remedy: "Ask the supplier whether the feed has frozen. If it is only quiet, allow more in the supplier's settings.",
  };
}

/** The reasons that a supplier's content gives to doubt its records, the gravest first. */
export const contentDoubts = (facts: ContentFacts): Doubt[] =>
  [vanishedDoubt(facts), ...(facts.isTable ? [] : [oldDoubt(facts), stillDoubt(facts)])].filter(
    (doubt) => doubt !== undefined,
  );

import { byName } from '../../../../shared/base/text-order.ts';
import type { Time } from '../../../../shared/base/time.ts';
import { capitalised } from '../../../../shared/base/wording.ts';
import type { Channel, ChannelValues } from '../../../../shared/model/item.ts';
import { inWords } from '../values.ts';

const MAX_LINES = 8;
/** A pause this many times as long as the usual one is an outage, and no line is drawn across it. */
const OUTAGE = 5;

/** Null breaks a line. Undefined means that only other lines have a value at that time. */
export interface Lines {
  times: Time[];
  lines: { label: string; values: (number | null | undefined)[] }[];
}

export function channelName({ lane, vehicles, index }: Channel): string {
  const words = [lane && capitalised(inWords(lane)), vehicles !== 'all' && vehicles].filter(Boolean).join(', ');
  return words || (vehicles || index === undefined ? 'All' : `Index ${index}`);
}

function outagesIn(times: Time[]): Time[] {
  const pauses = times.slice(1).map((time, index) => time - (times[index] as Time));
  const usual = pauses.toSorted((a, b) => a - b)[pauses.length >> 1] ?? 0;
  // Older values are kept by the hour, so a pause also has to be far longer than the one before it.
  const isOutage = (pause: number, index: number): boolean =>
    pause > OUTAGE * Math.max(usual, pauses[index - 1] ?? pauses[1] ?? 0);
  return pauses.flatMap((pause, index) => (isOutage(pause, index) ? [(times[index] as Time) + 1] : []));
}

/** One line for each lane's total, or else for each channel. `held` values last until the next, so they have no outages. */
export function linesOf(all: ChannelValues[], held: boolean): Lines {
  const totals = all.filter(({ vehicles }) => vehicles === 'all');
  const channels = totals.length > 0 ? totals : all;
  const measured = [...new Set(channels.flatMap(({ times }) => times))].sort((a, b) => a - b);
  const outages = new Set(held ? [] : outagesIn(measured));
  const times = [...new Set([...measured, ...outages])].sort((a, b) => a - b);
  const names = channels.map(channelName);
  const lines = channels.map((channel, at) => {
    const byTime = new Map(
      channel.values.map((value, place) => [channel.times[place], typeof value === 'number' ? value : null]),
    );
    const name = names[at] as string;
    return {
      label: names.indexOf(name) === names.lastIndexOf(name) ? name : `${name}, index ${channel.index}`,
      values: times.map((time) => (outages.has(time) && !byTime.has(time) ? null : byTime.get(time))),
    };
  });
  const known = lines.filter(({ values }) => values.some((value) => typeof value === 'number'));
  return { times, lines: known.sort((a, b) => byName(a.label, b.label)).slice(0, MAX_LINES) };
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Time } from '../../../../shared/base/time.ts';
import { readTime } from '../../../../shared/datex/time.ts';
import { wideEncodingOf } from '../../../platform/bytes/encoding.ts';
import { UserError } from '../../../platform/user-error.ts';

/** A message's own time, and when it is played. */
export interface Anchor {
  recorded: Time;
  played: Time;
}

/** A time that is all of an element's text or of a JSON string, though not an id. */
const TIME =
  /(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?<=(?:>\s{0,200}|(?<!"(?:id|version)G?"\s{0,9}):\s{0,9}").{19})(\.\d+)?(Z|[+-]\d\d:?\d\d)?(?=\s*<|")/g;
const SLICE_BYTES = 256 * 1024;
/** Suppliers write "for ever" and "never" as the year 9999 or 1. */
const [EARLIEST, LATEST] = [Date.UTC(1971, 0), Date.UTC(2200, 0)];

/**
 * Gives how far to move a time, so that each message is published when it is played. One time moves the same in every
 * message, so a record that did not change stays the same. Between messages, time passes as fast as they are played.
 */
export function shiftFor(all: Anchor[]): (time: Time) => number {
  const anchors: Anchor[] = [];
  for (const anchor of all) if (anchor.recorded > (anchors.at(-1)?.recorded ?? 0)) anchors.push(anchor);
  return (time) => {
    const index = anchors.findLastIndex(({ recorded }) => recorded <= time);
    const [from, to] = [anchors[Math.max(index, 0)], anchors[index + 1]];
    if (!from) return 0;
    if (index < 0 || !to) return from.played - from.recorded;
    const share = (time - from.recorded) / (to.recorded - from.recorded);
    return Math.round(from.played + share * (to.played - from.played) - time);
  };
}

/** Moves a message's times, each in its own zone, and changes no other byte. */
export async function shiftTimes(body: Buffer, shiftAt: (time: Time) => number, country?: string): Promise<Buffer> {
  const wide = wideEncodingOf(body);
  if (wide) throw new UserError(`Its times cannot be shifted, because it is in ${wide}.`);

  function shifted(text: string, clock: string, fraction = '', zone = ''): string {
    const time = readTime(text, { country });
    if (time === undefined || time < EARLIEST || time > LATEST) return text;
    // Without a zone, summer time could move it by an hour.
    const wall = zone ? Date.parse(`${clock.replace(' ', 'T')}${fraction}Z`) : time;
    if (Number.isNaN(wall)) return text;
    const written = new Date(wall + shiftAt(time)).toISOString().slice(0, -1);
    return (fraction ? written : written.replace(/\.000$/, '')) + (zone || 'Z');
  }

  const parts: Buffer[] = [];
  for (let start = 0; start < body.length; await nextTurn()) {
    const cut = /[<,]/.exec(body.toString('latin1', start + SLICE_BYTES, start + 2 * SLICE_BYTES));
    const end = cut ? start + SLICE_BYTES + cut.index + 1 : body.length;
    parts.push(Buffer.from(body.toString('latin1', start, end).replace(TIME, shifted), 'latin1'));
    start = end;
  }
  return Buffer.concat(parts);
}

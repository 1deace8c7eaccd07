import type { Time } from '../../base/time.ts';
import { shortened, utc } from '../../base/wording.ts';
import { type Attempt, OWN_FAULT } from '../../model/attempt.ts';
import { forSupplier } from '../defects/for-supplier.ts';
import type { Availability, Outage } from './model.ts';

const MOST_OUTAGES = 1000;
const MOST_CAUSES = 4;
const NOTHING_NEW = /^(?:Nothing new|The newest packet|The next update)/;

interface Run extends Pick<Outage, 'end' | 'failures' | 'messageId'> {
  from: Time;
  to: Time;
  causes: string[];
}

interface Line extends Omit<Availability, 'share'> {
  /** The attempt after the one at hand. */
  next?: Time;
  run?: Run;
}

/** Tokens, WSDLs and heartbeats say nothing of the content. Nor do our own faults, or strangers at our door. */
function tellsOfSupplier({ ok, direction, messageId, result, remedy, request }: Attempt): boolean {
  if (direction === 'file') return false;
  if (ok) return messageId !== undefined || NOTHING_NEW.test(result);
  if (remedy === OWN_FAULT) return false;
  if (direction === 'push') return messageId !== undefined || request.method === '';
  // A request without headers was never sent: its settings or secrets are at fault.
  return Object.keys(request.headers).length > 0 && !/\/metadata\.xml(?:\?|$)/.test(request.url);
}

function causeOf({ result }: Attempt, address: string): string {
  const host = /^https?:\/\/([^/?#]+)/.exec(address)?.[1];
  const said = forSupplier(result.replace(/ It asks for a pause of \d+ s\./, ''));
  return shortened(said.startsWith(`${host} `) ? said.replace(/^\S+/, 'Your server') : said, 300);
}

const lengthOf = ({ from, to }: Outage): number => Date.parse(to) - Date.parse(from);

export const longestOutages = (outages: Outage[], most: number): Outage[] =>
  outages
    .toSorted((a, b) => lengthOf(b) - lengthOf(a))
    .slice(0, most)
    .sort((a, b) => Date.parse(a.from) - Date.parse(b.from));

/**
 * Finds the outages in attempts, which must come newest first. An outage lasts from a failure to the next success.
 * What came of an attempt holds for `holdMs` at most: a longer gap means that nobody was watching.
 */
export class OutageTally {
  readonly #lines = new Map<string, Line>();
  #outages: Outage[] = [];

  add(attempt: Attempt, address: string, holdMs: number): void {
    if (!tellsOfSupplier(attempt)) return;
    const { at, ok, durationMs, messageId } = attempt;
    const line = this.#lines.get(address) ?? { address, watchedMs: 0, downMs: 0, attempts: 0, failures: 0, outages: 0 };
    this.#lines.set(address, line);
    const { next } = line;
    const isWatched = next !== undefined && next - at <= holdMs + durationMs;
    const until = isWatched ? next : at + durationMs;
    line.next = at;
    line.attempts++;
    line.watchedMs += until - at;
    if (ok || !isWatched) this.#close(line);
    if (ok) return;
    line.failures++;
    line.downMs += until - at;
    const unended = next === undefined ? 'ongoing' : 'unknown';
    line.run ??= { from: at, to: until, end: isWatched ? 'recovered' : unended, failures: 0, causes: [] };
    const causes = [...new Set([causeOf(attempt, address), ...line.run.causes])].slice(0, MOST_CAUSES);
    line.run = {
      ...line.run,
      from: at,
      causes,
      failures: line.run.failures + 1,
      messageId: messageId ?? line.run.messageId,
    };
  }

  #close(line: Line): void {
    if (!line.run) return;
    const { from, to, causes, ...rest } = line.run;
    this.#outages.push({ from: utc(from), to: utc(to), cause: causes.join(' '), address: line.address, ...rest });
    if (this.#outages.length >= 2 * MOST_OUTAGES) this.#outages = longestOutages(this.#outages, MOST_OUTAGES);
    line.outages++;
    line.run = undefined;
  }

  finish(): { outages: Outage[]; availability: Availability[] } {
    const availability = [...this.#lines.values()].map((line) => {
      this.#close(line);
      const { next: _next, run: _run, ...totals } = line;
      return { ...totals, share: line.watchedMs ? 1 - line.downMs / line.watchedMs : null };
    });
    return { outages: longestOutages(this.#outages, MOST_OUTAGES), availability };
  }
}

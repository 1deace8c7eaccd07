import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import { utc } from '../../../shared/base/wording.ts';
import { type Baseline, compareWithBaseline } from '../../../shared/reports/defects/baseline.ts';
import { inOrderOfHarm } from '../../../shared/reports/defects/harm.ts';
import { PeriodDefects } from '../../../shared/reports/defects/period-defects.ts';
import { addToCompleteness, ContentTally } from '../../../shared/reports/supplier/content.ts';
import {
  type Completeness,
  type Defect,
  type DefectNote,
  isFailedDelivery,
  type SupplierReport,
} from '../../../shared/reports/supplier/model.ts';
import { OutageTally } from '../../../shared/reports/supplier/outages.ts';
import { shownTime } from '../../../shared/reports/supplier/wording.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { lossOrRethrow } from '../../storage/lost-messages.ts';
import { positionKey, readExcerpts, untilFault } from './excerpts.ts';
import type { ReportSource } from './source.ts';
import { shownHeaders, WireJudge } from './wire.ts';

export interface ReportOptions {
  now: Time;
  notes?: Map<string, DefectNote>;
  baseline?: Baseline;
  withoutExcerpts?: boolean;
  signal?: AbortSignal;
}

const LONGEST_TURN_MS = 10;
const EXCERPTED_DEFECTS = 200;
/** The exchange log does not hold what these rules need. */
const PROBED_ONLY = ['certificate-expiring', 'get-soap-differ'];

/** Goes through batches, and lets other requests in between. */
async function* paced<Item>(batches: Iterable<Item[]>, signal: AbortSignal | undefined): AsyncGenerator<Item> {
  let turnBegan = performance.now();
  for (const batch of batches) {
    for (const item of batch) {
      if (performance.now() - turnBegan > LONGEST_TURN_MS) {
        await nextTurn();
        signal?.throwIfAborted();
        turnBegan = performance.now();
      }
      yield item;
    }
  }
}

async function addExcerpts(source: ReportSource, defects: Defect[], signal: AbortSignal | undefined): Promise<void> {
  const examples = defects
    .slice(0, EXCERPTED_DEFECTS)
    .flatMap(({ rule, examples: own }) => own.map((example) => ({ rule, example })));
  for (const [id, own] of Map.groupBy(examples, ({ example }) => example.messageId)) {
    signal?.throwIfAborted();
    const message = source.message(id);
    if (!message) continue;
    const { wire = [], text = [] } = Object.groupBy(own, ({ rule }) =>
      ruleById(rule)?.group === 'wire' ? 'wire' : 'text',
    );
    const { headers } = message.arrival;
    for (const { example } of wire) example.headers ??= { request: {}, response: shownHeaders(headers) };
    if (!text.length) continue;
    const utf8 = toUtf8(untilFault(message, source.bytes(id)), { charset: charsetOf(headers?.['content-type']) });
    const positions = text.map(({ example }) => example);
    const excerpts = await readExcerpts(utf8, positions).catch((error) => void lossOrRethrow(error));
    for (const example of positions) example.excerpt = excerpts?.get(positionKey(example));
  }
}

async function completenessOf(source: ReportSource): Promise<Completeness | null> {
  const totals = { records: 0, position: 0, road: 0, end: 0, severity: 0 };
  for await (const batch of source.records?.() ?? []) for (const summary of batch) addToCompleteness(totals, summary);
  return totals.records ? totals : null;
}

/** Reads a period once, in memory that does not grow with its length. */
export async function reportOnSupplier(source: ReportSource, options: ReportOptions): Promise<SupplierReport> {
  const { now, notes, baseline, signal } = options;
  const [tally, content, exchange] = [new PeriodDefects(), new ContentTally(), new OutageTally()];
  const wire = new WireJudge(source, tally);
  const addresses = new Set<string>();
  const seen = { first: Infinity, last: -Infinity, firstSent: Infinity, firstAttempt: Infinity, compared: 0 };
  function see(at: Time, address: string | undefined): void {
    seen.first = Math.min(seen.first, at);
    seen.last = Math.max(seen.last, at);
    if (address !== undefined) addresses.add(address);
  }

  for await (const message of paced(source.messages(), signal)) {
    const { receivedAt, publicationTime, arrival } = message;
    const address = source.addressOf(arrival.channel, arrival.address);
    const at = source.timesOf === 'publication' ? publicationTime : receivedAt;
    if (at !== null) see(at, address);
    if (address !== undefined) seen.firstSent = Math.min(seen.firstSent, receivedAt);
    if (message.outcome && message.verdict !== 'unreadable') seen.compared++;
    content.add(message, address ?? '');
    // A file without a publication time is taken to be as old as the one after it.
    const time = at ?? Math.min(seen.first, receivedAt);
    if (!isFailedDelivery(message)) tally.addMessage(message, time, source.defects(message));
  }
  for await (const attempt of paced(source.attempts?.() ?? [], signal)) {
    const address = source.addressOf(attempt.direction, attempt.address);
    if (address === undefined) continue;
    see(attempt.at, address);
    see(attempt.at + attempt.durationMs, address);
    seen.firstAttempt = Math.min(seen.firstAttempt, attempt.at);
    exchange.add(attempt, address, source.holdMs(attempt.address));
    if (source.isProbed === undefined) await wire.add(attempt);
  }
  await wire.finish();

  const { caveats, ...summary } = content.finish();
  if (!source.attempts) caveats.push('This report is on chosen messages, and so leaves out outages and headers.');
  else if (seen.firstAttempt - seen.firstSent > source.holdMs(undefined)) {
    const since = Number.isFinite(seen.firstAttempt) ? `before ${shownTime(utc(seen.firstAttempt))}` : 'of this period';
    caveats.push(
      `We no longer have the log of the exchanges ${since}, so outages and headers of that time are left out.`,
    );
  }
  const { valid, invalid, unchecked } = summary.messages;
  function couldShow(rule: string): boolean {
    const group = ruleById(rule)?.group;
    if (source.rules?.[rule] === 'off') return false;
    if (group === 'wire') return source.isProbed ?? (wire.hasJudged && !PROBED_ONLY.includes(rule));
    if (group === 'delivery') return seen.compared > 1;
    return valid + invalid + (rule === 'schema' ? 0 : unchecked) > 0;
  }
  const defects = inOrderOfHarm(tally.list.map((defect) => ({ ...defect, ...notes?.get(defect.id) })));
  if (!options.withoutExcerpts) await addExcerpts(source, defects, signal);
  const to = source.to ?? (Number.isFinite(seen.last) ? seen.last : now);
  const main = source.addressOf('pull', undefined);
  const from = source.from ?? Math.min(seen.first, to);
  return {
    supplier: source.supplier,
    from: utc(from),
    to: utc(Math.max(from, to)),
    createdAt: utc(now),
    timesOf: source.timesOf,
    addresses: [...addresses].sort((a, b) => Number(b === main) - Number(a === main)),
    ...summary,
    defects,
    ...exchange.finish(),
    completeness: valid + invalid + unchecked > 0 ? await completenessOf(source) : null,
    caveats,
    baseline: baseline && compareWithBaseline(defects, baseline, couldShow),
  };
}

import { setTimeout as wait } from 'node:timers/promises';
import {
  areSuccessiveSnapshots,
  MESSAGES_TO_TELL,
  statesItsMode,
} from '../../../shared/lifecycle/successive-snapshots.ts';
import { type Message, readingSettingsOf } from '../../../shared/model/message.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { RunningTask } from '../../platform/tasks.ts';
import type { Destination } from '../open-files.ts';
import { partnerOf } from '../partner-files.ts';
import { type OrderedCapture, startOf } from './order.ts';

/** One publisher's share of a recording. Each has a supplier of its own, or one's snapshot would end another's records. */
export interface Part {
  supplier: Supplier;
  publisher: string | undefined;
  delivered: { capture: OrderedCapture; message: Message }[];
  /** Whether its files of situations are snapshots though they do not say so. Missing until that is decided. */
  areSnapshots?: boolean;
}

export interface Filling {
  recording: NonNullable<Supplier['recording']>;
  /** Those that there are. New ones are added, also if the work fails. */
  parts: Part[];
  task: RunningTask;
  /** It is settled what each message replaces, so snapshots are not looked for. */
  isSettled: boolean;
}

export function freeName(name: string, isTaken: (name: string) => boolean): string {
  const short = name.trim().slice(0, 190);
  for (let number = 1; ; number++) {
    const numbered = number === 1 ? short : `${short} (${number})`;
    if (!isTaken(numbered)) return numbered;
  }
}

/** A part is called as its recording is, and by its publisher where there are several. */
export function partName(suppliers: SupplierDirectory, name: string, publisher?: string, ownId?: string): string {
  const wanted = publisher ? `${name.slice(0, 120)} · ${publisher.slice(0, 60)}` : name;
  return freeName(wanted, (one) => (suppliers.byName(one)?.id ?? ownId) !== ownId);
}

const publisherOf = ({ publisher, head }: OrderedCapture): string | undefined =>
  publisher ?? head?.creator ?? undefined;
const hasSituations = ({ head }: OrderedCapture): boolean => /^Situation/i.test(head?.publication ?? '');

async function partFor(needs: Destination, capture: OrderedCapture, filling: Filling): Promise<Part> {
  const { parts, recording } = filling;
  const { head, readAs } = capture;
  const publisher = publisherOf(capture);
  const document = head && !capture.publisher && !hasSituations(capture) && parts.length && (await startOf(capture));
  const among = parts.map(({ supplier }) => supplier);
  const partner = head && document ? partnerOf(needs, document, head, among) : undefined;
  const known =
    parts.find(({ supplier }) => supplier === partner) ??
    parts.find((part) => part.publisher === publisher) ??
    // A keep-alive or an unreadable file names nobody.
    parts.find((part) => part.publisher === undefined || (publisher === undefined && !head?.publication));
  if (known) return Object.assign(known, { publisher: known.publisher ?? publisher });
  const supplier = await needs.suppliers.save({
    ...(readAs && { ...readingSettingsOf(readAs), schemaSet: readAs.schemaSet, rules: readAs.rules }),
    name: partName(needs.suppliers, recording.name),
    source: { kind: 'file' },
    recording,
  });
  const part = { supplier, publisher, delivered: [] };
  parts.push(part);
  return part;
}

/** Applies captures in their order, as snapshots where a publisher's first files show them to be such. */
export async function fill(needs: Destination, captures: OrderedCapture[], filling: Filling): Promise<void> {
  const { signal, report } = filling.task;
  const named = new Set(captures.flatMap(({ arrival }) => arrival.address ?? []));
  const addresses = named.size ? Array.from(named, (name) => ({ name })) : undefined;
  const ofSituations = Map.groupBy(captures.filter(hasSituations), publisherOf);
  let lastReceived = 0;

  async function deliver(part: Part, capture: OrderedCapture): Promise<void> {
    const { supplier, areSnapshots } = part;
    // A message's time of receipt is its place in the history, so no two may share one.
    if (Date.now() === lastReceived) await wait(2);
    const updates = capture.mode ?? (areSnapshots && hasSituations(capture) ? 'snapshot' : supplier.updates);
    const arrival = { ...capture.arrival, channel: 'file' } as const;
    const options = { signal, length: capture.size };
    const message = await needs.ingest.deliver({ ...supplier, updates, addresses }, capture.bytes(), arrival, options);
    if (capture.pinned) await needs.ingest.pin(message.id, true);
    lastReceived = message.receivedAt;
    part.delivered.push({ capture, message });
  }

  function isDecidedForSnapshots(part: Part): boolean {
    const own = ofSituations.get(part.publisher) ?? [];
    const first = part.delivered.filter(({ capture }) => hasSituations(capture));
    if (filling.isSettled || part.areSnapshots !== undefined || first.length < Math.min(MESSAGES_TO_TELL, own.length))
      return false;
    const isOpen = own.every(({ mode, head }) => !mode && head && !statesItsMode(head.exchange));
    const isOneFeed = new Set(own.map(({ head }) => head?.exchange.feedType)).size === 1;
    const applied = first.map(({ message }) => message).filter(({ outcome }) => outcome === 'applied');
    part.areSnapshots = isOpen && isOneFeed && areSuccessiveSnapshots(applied);
    return part.areSnapshots;
  }

  for (let next = 0; next < captures.length; ) {
    const capture = captures[next++] as OrderedCapture;
    const part = await partFor(needs, capture, filling);
    await deliver(part, capture);
    report(next, captures.length);
    if (!isDecidedForSnapshots(part)) continue;
    // The order of receipt is the playing order, so the other publishers start again too.
    for (const { supplier, delivered } of filling.parts)
      if (delivered.splice(0).length) await needs.ingest.forget(supplier.id);
    next = 0;
  }
}

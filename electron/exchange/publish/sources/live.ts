import { text as textOf } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { HOUR, type Time } from '../../../../shared/base/time.ts';
import { counted } from '../../../../shared/base/wording.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import type { Doubt } from '../../../../shared/model/doubt.ts';
import type { Message } from '../../../../shared/model/message.ts';
import type { RecordRow } from '../../../../shared/model/record.ts';
import { carriesRecords } from '../../../../shared/publications/registry.ts';
import { entryAt } from '../../../../shared/publications/situations/filter/entry.ts';
import type { Filter } from '../../../../shared/publications/situations/filter/filter.ts';
import { matcherOf } from '../../../../shared/publications/situations/filter/match.ts';
import { toUtf8 } from '../../../platform/bytes/decode.ts';
import { OPENING_BYTES, readOpening } from '../../../platform/bytes/opening.ts';
import { type AppEvents, createSignal } from '../../../platform/signal.ts';
import { type SupplierSyncState, SYNC_STATE_NOTE, syncStateAt } from '../../../storage/database/sync-state.ts';
import { latestMessages } from '../../../storage/situation-scope.ts';
import type { Store } from '../../../storage/store.ts';
import { Failure, problemOf } from '../../failure.ts';
import { XML_DECLARATION, XML_TYPE } from '../../soap.ts';
import { composeMessage } from '../compose.ts';
import type { Departure, PublishedSituation } from '../situation-text.ts';
import type { Edition, PublicationSource } from '../source.ts';
import { composeJson } from './json-situations.ts';
import { IN_JSON, type LiveSituations, liveSituationReader } from './live-situations.ts';
import { frameOf, headIn } from './message-parts.ts';
import { departureFor } from './played-state.ts';

export interface LiveChoice {
  supplierId: string;
  /** The saved view's filter of the moment. It may throw where the view is gone. */
  filter?(): Filter;
  /** The supplier's doubts that the user has not accepted. */
  doubts(): Doubt[];
}

type Composed = Pick<Edition, 'body' | 'contentType' | 'state'>;
type Needs = { store: Store; events: AppEvents; now(): Time };

/** Another process may write the store, and no event tells of that. */
const LOOK_EVERY_MS = 250;
/** The clock alone can bring a record into a view. */
const FILTER_EVERY_MS = 5000;

const NOTHING_YET: Problem = {
  message: 'The supplier has delivered no situations yet.',
  remedy: 'Poll it, or wait for its first push.',
};

const isApplied = ({ outcome, publication }: Message): boolean => outcome === 'applied' && carriesRecords(publication);

const isSame = (a: PublishedSituation, b: PublishedSituation | undefined): boolean =>
  a.before === b?.before &&
  a.after === b.after &&
  a.records.length === b.records.length &&
  a.records.every(({ xml }, index) => xml === b.records[index]?.xml);

/** A supplier's records that have not ended and are not restricted. Nothing is passed on while they are in doubt. */
export async function liveSource({ store, events, now }: Needs, choice: LiveChoice): Promise<PublicationSource> {
  const { supplierId } = choice;
  const changed = createSignal<void>();
  const stop = new AbortController();
  const readSituations = liveSituationReader(store);
  let current: ReturnType<PublicationSource['current']> = { problem: NOTHING_YET };
  let latest: { edition: Edition; situations: LiveSituations['situations'] } | undefined;
  let stored: { mark: string; rows: RecordRow[]; message: Message | undefined } | undefined;
  let chosen = { mark: '', revisions: '', live: { situations: new Map() } as LiveSituations };

  /** An old publication time is no reason to hold back, since it is passed on for the client to see. */
  function throwIfInDoubt(standing: SupplierSyncState | undefined): void {
    const givesSituations = (address: string | undefined): boolean =>
      !address || !standing || Boolean(syncStateAt(standing, address).content);
    const doubt = choice
      .doubts()
      .find(({ cause, layer, address }) => cause !== 'old' && !layer && givesSituations(address));
    if (doubt)
      throw new Failure({ message: `The supplier's records are in doubt. ${doubt.message}`, remedy: doubt.remedy });
  }

  async function readStore(mark: string): Promise<NonNullable<typeof stored>> {
    const rows = (await Array.fromAsync(store.records.rows({ supplierId, liveOnly: true }))).flat();
    const message = latestMessages(store.messages, supplierId).find(isApplied);
    return { mark, rows, message };
  }

  function departureOf(situationId: string, recordId: string): Departure {
    const row = store.records.find(supplierId, situationId, recordId);
    return row?.state === 'live' ? 'filter' : departureFor({ state: row?.state ?? 'ended', reason: row?.endReason });
  }

  async function inXml({ situations, namespace }: LiveSituations, message: Message, time: Time): Promise<Composed> {
    const type = message.arrival.headers?.['content-type'];
    const read = headIn(await readOpening(store.messages.bytes(message.id), type).catch(() => ''));
    const namespaces = read.root ? read.namespaces : [message.namespace ?? ''];
    const frame = frameOf({ ...read, head: message, namespaces }, namespace);
    const composed = await composeMessage(frame, [...situations.values()], { time, mode: 'snapshot' });
    const body = Buffer.concat([Buffer.from(XML_DECLARATION), composed]);
    return { body, contentType: XML_TYPE, state: async () => ({ frame, situations, departureOf }) };
  }

  async function inJson({ situations }: LiveSituations, message: Message, time: Time): Promise<Composed> {
    const model = latestMessages(store.messages, supplierId).find(
      (one) => one.encoding && isApplied(one) && one.situations,
    );
    const text = await textOf(toUtf8(store.messages.bytes((model ?? message).id)));
    const body = composeJson(text, [...situations.values()], time);
    return { body, contentType: 'application/json', state: async () => undefined };
  }

  async function compose(live: LiveSituations, message: Message, time: Time): Promise<void> {
    const { situations, namespace = message.encoding && IN_JSON } = live;
    const composed = await (namespace === IN_JSON ? inJson : inXml)(live, message, time);
    const { head } = headIn(composed.body.toString('utf8', 0, OPENING_BYTES));
    const edition: Edition = {
      ...composed,
      number: (latest?.edition.number ?? 0) + 1,
      since: Date.now(),
      name: counted(situations.size, 'situation'),
      head: { ...head, publicationTime: time },
      mode: 'snapshot',
    };
    latest = { edition, situations };
  }

  async function currentEdition(): Promise<Edition> {
    const standing = store.notes.get<SupplierSyncState>(supplierId, SYNC_STATE_NOTE);
    throwIfInDoubt(standing);
    const storeMark = `${standing?.lastId} ${standing?.liveRecords} ${standing?.changedAt}`;
    if (stored?.mark !== storeMark) stored = await readStore(storeMark);
    const { rows, message } = stored;
    if (!message) throw new Failure(NOTHING_YET);
    const filter = choice.filter?.();
    const mark = JSON.stringify([storeMark, filter, filter && Math.floor(now() / FILTER_EVERY_MS)]);
    if (chosen.mark === mark && latest) return latest.edition;

    const matches = filter && matcherOf(filter);
    const wanted = matches ? rows.filter((row) => matches(entryAt(row, now()))) : rows;
    const revisions = `${rows.at(-1)?.revision} ${rows.length} ${wanted.map(({ revision }) => revision)}`;
    const live = revisions === chosen.revisions ? chosen.live : await readSituations(rows, new Set(wanted));
    const before = latest?.situations;
    const isChanged =
      before?.size !== live.situations.size ||
      [...live.situations.values()].some((one) => !isSame(one, before.get(one.id)));
    // A client holds back a snapshot whose time is not after that of the last.
    const lastTime = latest?.edition.head.publicationTime ?? 0;
    const time = Math.max(Math.min(message.publicationTime ?? message.receivedAt, Date.now()), lastTime + 1);
    if (isChanged || time - lastTime > HOUR) await compose(live, message, time);
    chosen = { mark, revisions, live };
    return latest?.edition as Edition;
  }

  async function look(): Promise<void> {
    const before = current;
    current = await currentEdition().then(
      (edition) => ({ edition }),
      (error) => ({ problem: problemOf(error) }),
    );
    if (current.edition !== before.edition || current.problem?.message !== before.problem?.message) changed.emit();
  }

  async function keepLooking(): Promise<void> {
    while (await wait(LOOK_EVERY_MS, true, stop).catch(() => false)) await look();
  }

  const stopListening = events.listen(({ topic }) => {
    if (topic !== 'records-reset') return;
    stored = undefined;
    chosen.mark = '';
  });
  await look();
  const looking = keepLooking();
  return {
    current: () => current,
    changed,
    async close() {
      stopListening();
      stop.abort();
      await looking;
    },
  };
}

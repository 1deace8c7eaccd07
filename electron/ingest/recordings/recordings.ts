import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import type { Time } from '../../../shared/base/time.ts';
import { modeOf } from '../../../shared/lifecycle/mode.ts';
import type { Message, MessageHead } from '../../../shared/model/message.ts';
import { keptSupplierIds, type Recording, recordingsOf } from '../../../shared/model/recording.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { RunningTask, Tasks } from '../../platform/tasks.ts';
import { UserError } from '../../platform/user-error.ts';
import { KEPT_NOTE, NO_SUPPLIER } from '../../storage/database/notes.ts';
import type { Destination } from '../open-files.ts';
import { partnerOf } from '../partner-files.ts';
import { type Capture, captureOfMessage } from './captures.ts';
import { fill, freeName, type Part, partName } from './fill.ts';
import { leadIn } from './lead-in.ts';
import { inPlayingOrder, type OrderedCapture, startOf } from './order.ts';
import { knownRecording, playedMessages } from './playlist.ts';

export type RecordingNeeds = Destination & { tasks: Tasks; exchange: { remove(supplierId: string): Promise<void> } };

export interface Opened {
  recording: Recording;
  /** Those that were just added, in playing order. */
  messages: Message[];
}

export interface Recordings {
  /** Makes a recording of files, or adds them to the one that has the supplier `into`. */
  open(name: string, captures: Capture[], into?: Supplier): Promise<Opened>;
  /** `missing` counts the records of the first picture that the archive no longer has. */
  save(name: string, supplier: Supplier, from: Time, to: Time): Promise<Opened & { missing: number }>;
  change(id: string, change: { name?: string; kept?: boolean; snapshots?: boolean }): Promise<Recording>;
  close(id: string): Promise<void>;
}

type Label = NonNullable<Supplier['recording']>;

const saysSnapshot = ({ exchange }: MessageHead): boolean =>
  modeOf({ carriesRecords: true, situations: 1, exchange }, { channel: 'file' }, 'auto') === 'snapshot';

export function createRecordings(needs: RecordingNeeds): Recordings {
  const { suppliers, store, tasks, exchange } = needs;
  const inTurn = pLimit(1);
  const run = <Result>(label: string, work: (task: RunningTask) => Promise<Result>): Promise<Result> =>
    inTurn(() => tasks.run(label, work));
  const all = (): Recording[] => recordingsOf(suppliers.list());
  const holding = (supplierId?: string): Recording | undefined =>
    all().find(({ supplierIds }) => supplierId && supplierIds.includes(supplierId));
  const newLabel = (name: string): Label => ({
    id: randomUUID(),
    name: freeName(name, (wanted) => all().some((one) => one.name === wanted)),
  });
  const archived = (recording: Recording): Capture[] =>
    playedMessages(store, recording).map(({ message }) =>
      captureOfMessage(store, message, suppliers.get(message.supplierId) as Supplier),
    );

  /** Its records go first: without their supplier nothing would tell that they are not live. */
  async function remove(supplierId: string): Promise<void> {
    await needs.ingest.forget(supplierId);
    await exchange.remove(supplierId);
  }

  async function label(supplierIds: string[], { id, name, kept }: Label): Promise<Recording> {
    for (const supplierId of supplierIds) {
      const recording = { id, name, kept: kept || undefined };
      const creator = store.messages.list({ supplierId, limit: 20 }).find((message) => message.creator)?.creator;
      const own = partName(suppliers, name, (supplierIds.length > 1 && creator) || undefined, supplierId);
      await suppliers.save({ ...(suppliers.get(supplierId) as Supplier), name: own, recording });
    }
    // A clean-up on a full disk cannot write this note, and goes by what it says.
    await store.notes.set(NO_SUPPLIER, KEPT_NOTE, keptSupplierIds(suppliers.list()));
    return knownRecording(suppliers, id);
  }

  /** What it replaces stays until the new one is whole. */
  async function build(as: Label, captures: OrderedCapture[], task: RunningTask, old?: Recording): Promise<Opened> {
    const parts: Part[] = [];
    try {
      await fill(needs, captures, { recording: old ? newLabel(as.name) : as, parts, task, isSettled: !!old });
    } catch (error) {
      for (const { supplier } of parts) await remove(supplier.id);
      throw error;
    }
    const ids = parts.map(({ supplier }) => supplier.id);
    if (old) await label(ids, as);
    for (const id of old?.supplierIds ?? []) await remove(id);
    const messages = parts.flatMap(({ delivered }) => delivered.map(({ message }) => message));
    return { recording: await label(ids, as), messages: messages.sort((a, b) => (a.id < b.id ? -1 : 1)) };
  }

  /** A table that is opened alone belongs with the values that were opened before it, and so do values with their table. */
  async function partnerOfLone([capture, ...others]: OrderedCapture[]): Promise<Supplier | undefined> {
    if (!capture?.head || capture.publisher || others.length > 0) return undefined;
    const document = await startOf(capture);
    const among = suppliers.list().filter(({ recording }) => !recording?.kept);
    return document && partnerOf(needs, document, capture.head, among);
  }

  async function add(supplier: Supplier, captures: OrderedCapture[], task: RunningTask): Promise<Opened> {
    const recording = holding(supplier.id);
    if (!recording) throw new UserError(`${supplier.name} is a live supplier. Files can be added only to a recording.`);
    const own = captures.map((capture) => ({ ...capture, publisher: supplier.name, readAs: supplier }));
    if ((own[0]?.time ?? 0) >= (playedMessages(store, recording).at(-1)?.time ?? 0)) {
      const part: Part = { supplier, publisher: supplier.name, delivered: [] };
      await fill(needs, own, { recording, parts: [part], task, isSettled: true });
      return { recording, messages: part.delivered.map(({ message }) => message) };
    }
    const built = await build(
      recording,
      await inPlayingOrder([...archived(recording), ...own], task.signal),
      task,
      recording,
    );
    const sources = new Set(own.map(({ arrival }) => arrival.source));
    return { ...built, messages: built.messages.filter(({ arrival }) => sources.has(arrival.source)) };
  }

  async function playAs(recording: Recording, snapshots: boolean, task: RunningTask): Promise<void> {
    const captures = await inPlayingOrder(archived(recording), task.signal);
    // Among updates, a message that says it is a snapshot still is one, unless all of them say so.
    const asUpdates = captures.every(({ head }) => !head?.publication || saysSnapshot(head)) ? 'situation' : undefined;
    const withModes = captures.map(
      (capture): OrderedCapture => ({ ...capture, mode: snapshots ? 'snapshot' : asUpdates }),
    );
    await build(recording, withModes, task, recording);
  }

  async function liveIds(supplierId: string | undefined, asOf: Time): Promise<Set<string>> {
    const rows = (await Array.fromAsync(store.records.rows({ supplierId, asOf, liveOnly: true }))).flat();
    return new Set(rows.map(({ summary }) => `${summary.situationId}\n${summary.id}`));
  }

  return {
    open: (name, given, into) =>
      run(`Opening ${name}`, async (task) => {
        const captures = await inPlayingOrder(given, task.signal);
        const supplier = into ?? (await partnerOfLone(captures));
        return supplier ? add(supplier, captures, task) : build(newLabel(name), captures, task);
      }),

    save: (name, supplier, from, to) =>
      run(`Saving ${name}`, async (task) => {
        const first = await leadIn(store, supplier.id, from);
        const period = store.messages.list({ supplierId: supplier.id, from: from + 1, to }).reverse();
        const captures = [...first, ...period].map((message, index): OrderedCapture => {
          const { arrival, ...capture } = captureOfMessage(store, message, supplier);
          const time = Math.max(from, message.receivedAt);
          const isLeadIn = index < first.length || undefined;
          return { ...capture, pinned: false, time, arrival: { ...arrival, recordedAt: time, isLeadIn } };
        });
        if (!captures.length)
          throw new UserError(`The archive has no message of ${supplier.name} for that period or before it.`);
        const saved = await build({ ...newLabel(name), kept: true }, captures, task);
        const start = saved.messages[first.length - 1];
        const held = start ? await liveIds(start.supplierId, start.receivedAt) : new Set();
        return { ...saved, missing: (await liveIds(supplier.id, from)).difference(held).size };
      }),

    change: (id, { name, kept, snapshots }) =>
      run('Changing a recording', async (task) => {
        if (all().some((one) => one.id !== id && one.name === name))
          throw new UserError(`There is already a recording named "${name}". Choose another name.`, 409);
        if (snapshots !== undefined) await playAs(knownRecording(suppliers, id), snapshots, task);
        const before = knownRecording(suppliers, id);
        return label(before.supplierIds, { id, name: name ?? before.name, kept: kept ?? before.kept });
      }),

    close: (id) =>
      inTurn(async () => {
        for (const supplierId of knownRecording(suppliers, id).supplierIds) await remove(supplierId);
      }),
  };
}

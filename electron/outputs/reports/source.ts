import type { Time } from '../../../shared/base/time.ts';
import { quoted } from '../../../shared/base/wording.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { RuleSettings } from '../../../shared/model/finding.ts';
import type { Channel, Message } from '../../../shared/model/message.ts';
import type { RecordSummary } from '../../../shared/model/record.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { MessageDefect } from '../../../shared/reports/defects/message-defects.ts';
import type { SeenMessage, SupplierReport } from '../../../shared/reports/supplier/model.ts';
import { maxAttemptGapMs } from '../../exchange/health/attempt-gap.ts';
import { UserError } from '../../platform/user-error.ts';
import { attemptsIn, messagesIn } from '../../storage/batches.ts';
import type { Store } from '../../storage/store.ts';

export interface Period {
  from?: Time;
  to?: Time;
}

/** What a report on a supplier is made from. */
export interface ReportSource extends Period, Pick<SupplierReport, 'supplier' | 'timesOf'> {
  /** Both newest first. Without attempts, the report says nothing of outages. */
  messages(): Iterable<SeenMessage[]>;
  attempts?(): Iterable<Attempt[]>;
  message(id: string): SeenMessage | undefined;
  defects(message: SeenMessage): MessageDefect[];
  bytes(id: string): AsyncIterable<Uint8Array>;
  /** The delivery that a message was compared with. */
  before(message: SeenMessage): SeenMessage | undefined;
  records?(): AsyncIterable<RecordSummary[]>;
  /** As the supplier knows it. Undefined for files. */
  addressOf(channel: Channel, name: string | undefined): string | undefined;
  /** The longest gap between two attempts while somebody is watching. */
  holdMs(name: string | undefined): number;
  rules?: RuleSettings;
  /** Set where the wire rules are left to a probe, whose findings are among the messages'. False if there was none. */
  isProbed?: boolean;
}

/** How far to look back, past keep-alives and failures. */
const LOOK_BACK = 100;

export function deliveryBefore({ messages }: Store, { id, supplierId, arrival }: Message): Message | undefined {
  return messages
    .list({ supplierId, before: id, limit: LOOK_BACK })
    .find(
      (earlier) => (earlier.outcome === 'applied' || earlier.layers) && earlier.arrival.address === arrival.address,
    );
}

/** Each record that was live at some time of the period, as it last was. */
export async function* recordsIn(
  { records }: Store,
  supplierId: string,
  { from = 0, to }: Period,
): AsyncGenerator<RecordSummary[]> {
  for await (const rows of records.rows({ supplierId, asOf: to })) {
    yield rows.filter(({ state, since }) => state === 'live' || since >= from).map(({ summary }) => summary);
  }
}

function addressOf({ source, addresses }: Supplier, channel: Channel, name: string | undefined): string | undefined {
  if (channel === 'file') return undefined;
  if (channel === 'push') return source.kind === 'push' ? `Pushed to our port ${source.port}` : 'Pushed to us';
  if (name !== undefined)
    return addresses?.find((one) => one.name === name)?.url ?? `The former address ${quoted(name)}`;
  return (source.kind === 'push' ? source.snapshot?.url : 'url' in source && source.url) || 'A former address';
}

export function storedSource(store: Store, supplier: Supplier, period: Period): ReportSource {
  const { from, to } = period;
  if (from !== undefined && to !== undefined && from > to) throw new UserError('The period ends before it starts.');
  return {
    supplier: supplier.name,
    timesOf: 'receipt',
    from,
    to,
    rules: supplier.rules,
    messages: () => messagesIn(store, supplier.id, period),
    attempts: () => attemptsIn(store, supplier.id, period),
    message: store.messages.get,
    defects: (message) => store.messages.defects(message as Message),
    bytes: store.messages.bytes,
    before: (message) => deliveryBefore(store, message as Message),
    records: () => recordsIn(store, supplier.id, period),
    addressOf: (channel, name) => addressOf(supplier, channel, name),
    holdMs: (name) => maxAttemptGapMs(supplier, name),
  };
}

export interface ListedMessage {
  message: SeenMessage;
  /** Messages of one series succeed each other. Default: that of its address. */
  series?: string;
  defects(): MessageDefect[];
  open(): AsyncIterable<Uint8Array>;
}

/** For messages, oldest first, that are not simply one supplier's in a period. */
export function listedSource(supplier: string, listed: ListedMessage[]): ReportSource {
  const byId = new Map(listed.map((one) => [one.message.id, one]));
  const messages = listed.map(({ message, series }) => {
    const { channel, undated, source } = message.arrival;
    const address = channel === 'pull' ? (undated ?? source) : series;
    return { ...message, arrival: { ...message.arrival, address } };
  });
  return {
    supplier,
    timesOf: messages.every(({ arrival }) => arrival.channel === 'file') ? 'publication' : 'receipt',
    messages: () => [messages.toReversed()],
    message: (id) => byId.get(id)?.message,
    defects: ({ id }) => byId.get(id)?.defects() ?? [],
    bytes: (id) => (byId.get(id) as ListedMessage).open(),
    before: () => undefined,
    addressOf: (channel, name) => ({ pull: name, push: 'Pushed to us', file: undefined })[channel],
    holdMs: () => Number.POSITIVE_INFINITY,
  };
}

import type { Time } from '../../../shared/base/time.ts';
import type { Message } from '../../../shared/model/message.ts';
import { PARTS } from '../../../shared/publications/registry.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { CarriedItems } from '../../checking/carried-items.ts';
import { FindingLog } from '../../checking/finding-log.ts';
import type { Receipt } from '../../storage/archive/receipt.ts';
import { type Paging, readFindings, readMessage } from '../../storage/database/messages.ts';
import { READING_VERSION } from '../../storage/database/reading-version.ts';
import { type LastTable, readLastTable, writeLastTable } from '../../storage/items/last-table.ts';
import type { DeliveryPart } from './apply.ts';
import type { AppliedLayer } from './apply-items.ts';
import type { CheckedBody, WriterContext } from './read-part.ts';

const HEAD_BYTES = 16 * 1024;
const STAMPED = /(publicationTime|messageGenerationTimestamp)$/;
const STAMP = /(publicationTime|messageGenerationTimestamp)(>|"\s*:\s*")([\d-]{10}T[\d:]{8})(\.\d+)?(Z|[+-]\d\d:\d\d)/g;
/** These depend on the clock, or say that rows were lost. */
const UNREPEATABLE = ['time-in-future', 'item-repeated', 'records-not-stored'];

/** All but the bytes and the schema that a check, and what its message replaces, depend on. */
function termsOf({ limits }: WriterContext, { settings, arrival }: Receipt): string {
  const { channel, mode, page, refusal, headers } = arrival;
  return JSON.stringify([READING_VERSION, limits, settings, channel, mode, page, refusal, headers?.['content-type']]);
}

/** Call in the delivery's transaction, once it is applied. */
export function noteTable(context: WriterContext, part: DeliveryPart, applied: AppliedLayer[]): void {
  if (!applied.some(({ name }) => name.side === 'descriptions')) return;
  const { message, receipt, spots, carried, schemaAsked: schema, log } = part;
  const isPlain = ({ name, timing: { effect, time, predatesSnapshot, state } }: AppliedLayer): boolean =>
    name.side === 'descriptions' && effect !== 'none' && !predatesSnapshot && time === state.clock.latestTime;
  const isRepeatable =
    applied.every(isPlain) &&
    !applied.some(({ followsParts }) => followsParts) &&
    !(message.mode || receipt.arrival.page || message.exchange.morePartsFollow) &&
    !log.findings.some(({ rule, path }) => UNREPEATABLE.includes(rule) || (STAMPED.test(path) && !isOfDelivery(rule)));
  const parts = applied.flatMap(({ name: { publication, layer }, delivery: { items } }) =>
    items ? { publication, layer, items } : [],
  );
  const { id: messageId, wireSize } = receipt;
  const table = schema && {
    messageId,
    wireSize,
    terms: termsOf(context, receipt),
    schema,
    spots,
    parts,
    tables: carried.tables.held,
  };
  writeLastTable(context.database, receipt, isRepeatable && parts.length ? table : undefined);
}

const isOfDelivery = (rule: string): boolean => ruleById(rule)?.group === 'delivery';

/** The start of a message with the digits of its sound time stamps blanked, and those times by name. */
function withoutStamps(frame: Buffer): { text: string; times: Record<string, Time> } {
  const times: Record<string, Time> = {};
  const text = frame
    .toString('latin1', 0, HEAD_BYTES)
    .replace(STAMP, (whole, name, between, time, fraction = '', zone) => {
      if (name in times || new Date(`${time}Z`).toJSON()?.slice(0, time.length) !== time) return whole;
      times[name] = Date.parse(time + fraction + zone);
      return name + between + (time + fraction).replace(/\d/g, '0') + zone;
    });
  return { text, times };
}

async function firstFrame(archive: WriterContext['archive'], receipt: Receipt): Promise<Buffer> {
  for await (const frame of archive.read(receipt)) return frame;
  return Buffer.alloc(0);
}

/** The head of a message whose bytes are those of an earlier one, but for the digits of its time stamps. */
async function headOfRepeat(
  { archive }: WriterContext,
  receipt: Receipt,
  before: Message,
): Promise<Pick<Message, 'publicationTime' | 'exchange'> | undefined> {
  const { publicationTime, exchange } = before;
  if (receipt.sha256 === before.sha256) return { publicationTime, exchange };
  const earlier = receipt.size === before.size && archive.receipt(before.id);
  if (!earlier || !(await archive.haveSameRest(receipt, earlier))) return undefined;
  const [frame, other] = [await firstFrame(archive, receipt), await firstFrame(archive, earlier)];
  const [{ text, times }, old] = [withoutStamps(frame), withoutStamps(other)];
  const isRead =
    old.times.publicationTime === publicationTime && old.times.messageGenerationTimestamp === exchange.generatedAt;
  if (!isRead || text !== old.text || !frame.subarray(HEAD_BYTES).equals(other.subarray(HEAD_BYTES))) return undefined;
  const generatedAt = times.messageGenerationTimestamp;
  return { publicationTime: times.publicationTime ?? null, exchange: { ...exchange, generatedAt } };
}

function findingsAgain({ database, limits }: WriterContext, { settings }: Receipt, before: Message): FindingLog {
  const log = new FindingLog(settings.rules, limits.findingsPerRule);
  for (const finding of readFindings(database, before.id)) if (!isOfDelivery(finding.rule)) log.add(finding);
  const kept = log.ruleCounts;
  for (const { rule, severity, count } of before.ruleCounts) {
    const omitted = count - (kept.find((one) => one.rule === rule && one.severity === severity)?.count ?? 0);
    if (omitted > 0 && !isOfDelivery(rule)) log.count({ rule, severity, count: omitted });
  }
  return log;
}

function carriedAgain({ parts, tables }: LastTable): CarriedItems {
  const carried = new CarriedItems();
  carried.hasPieces = true;
  carried.tables.held.push(...tables);
  for (const { publication, layer, items } of parts) {
    const part = PARTS.find((one) => one.publication === publication);
    if (part) carried.groups.push({ part, layer, side: 'descriptions', items: [], unchanged: items });
  }
  return carried;
}

/** What a check would give for a table that comes again with at most a new time, without that check. */
export async function repeatedTable(context: WriterContext, receipt: Receipt): Promise<CheckedBody | undefined> {
  const { database } = context;
  const last = readLastTable(database, receipt);
  const before = last?.terms === termsOf(context, receipt) && !receipt.failure && readMessage(database, last.messageId);
  if (!last || !before) return undefined;
  // If the earlier body is damaged, the new one is checked in full.
  const head = await headOfRepeat(context, receipt, before).catch(() => undefined);
  if (!head || (head.publicationTime ?? 0) > receipt.clock) return undefined;
  const { question, answer } = last.schema;
  if (JSON.stringify(await context.chooseSchema(question)) !== JSON.stringify(answer)) return undefined;
  const { layers: _, notStored: __, ...assessment } = { ...before, ...head };
  return {
    ...(database.json('SELECT layout FROM message_details WHERE id = ?', before.id) as Paging),
    assessment,
    log: findingsAgain(context, receipt, before),
    spots: last.spots,
    carried: carriedAgain(last),
    pieces: [],
    schemaAsked: last.schema,
    repeats: before.id,
  };
}

import { compareVersions } from '../../../../shared/lifecycle/order.ts';
import type { UpdateMode } from '../../../../shared/model/message.ts';
import type { PublishedRecord, PublishedSituation } from '../situation-text.ts';
import type { PublishedState } from '../source.ts';

const VERSION = /^(<(?:[^"'>]|"[^"]*"|'[^']*')*?\sversion\s*=\s*["'])([^"']*)/;
const VERSION_ELEMENT = /situationRecordVersion\s*>([^<]*)/;
const VERSION_TIME = /situationRecordVersionTime\s*>([^<]*)/;

const keyOf = (situation: { id: string }, record: { id: string }): string => `${situation.id}\n${record.id}`;

const versionOf = (xml: string): string => (VERSION.exec(xml)?.[2] ?? VERSION_ELEMENT.exec(xml)?.[1] ?? '').trim();
const versionTimeOf = (xml: string): number => Date.parse(VERSION_TIME.exec(xml)?.[1]?.trim() ?? '');

/** A client is right to pass over an update whose version or version time goes back. */
const goesBack = (record: PublishedRecord, earlier: PublishedRecord): boolean =>
  (compareVersions(versionOf(record.xml), versionOf(earlier.xml)) ?? 0) < 0 ||
  versionTimeOf(record.xml) < versionTimeOf(earlier.xml);

/** What a situation says for all of its records. Its version moves with any one of them. */
const sharedPartOf = ({ before, after }: PublishedSituation): string =>
  (before.replace(VERSION, '$1') + after).replace(/situationVersionTime\s*>[^<]*|\s+/g, '');

const hasRecordId = ({ situations }: PublishedState, ids: Set<string>): boolean =>
  situations.values().some(({ records }) => records.some(({ id }) => ids.has(id)));

/**
 * The situations of an update that leads from one state to the next, or undefined where only a snapshot can.
 * `departed` has the keys of the records that the client was told are over: no version may follow those.
 */
export function updateBetween(
  before: PublishedState,
  after: PublishedState,
  mode: Exclude<UpdateMode, 'snapshot'>,
  departed: ReadonlySet<string>,
): PublishedSituation[] | undefined {
  if (before.frame.namespace !== after.frame.namespace) return undefined;
  const update: PublishedSituation[] = [];
  const leavingIds = new Set<string>();
  for (const id of new Set([...after.situations.keys(), ...before.situations.keys()])) {
    const [old, next] = [before.situations.get(id), after.situations.get(id)];
    if (old === next) continue;
    const situation = (next ?? old) as PublishedSituation;
    const records = next?.records ?? [];
    const earlier = new Map(old?.records.map((record) => [record.id, record]));
    const changed = records.filter((record) => record.xml !== earlier.get(record.id)?.xml);
    for (const record of changed) {
      const previous = earlier.get(record.id);
      if (previous ? goesBack(record, previous) : departed.has(keyOf(situation, record))) return undefined;
    }
    for (const record of records) earlier.delete(record.id);
    const leaving = Array.from(earlier.values(), (one) => ({ ...one, departure: after.departureOf(id, one.id) }));
    for (const record of leaving) leavingIds.add(record.id);
    const isChangedForAll = old && next && sharedPartOf(old) !== sharedPartOf(next);
    if (!isChangedForAll && changed.length + leaving.length === 0) continue;
    update.push({
      ...situation,
      records: [...(mode === 'situation' || isChangedForAll ? records : changed), ...leaving],
    });
  }
  // Version 3 names a departed record by its id alone, which would end its namesake in another situation too.
  return after.frame.version === '3' && leavingIds.size > 0 && hasRecordId(after, leavingIds) ? undefined : update;
}

/** The keys of the records that are in one state and not in the next. */
export function* departuresBetween(before: PublishedState, after: PublishedState): Generator<string> {
  for (const old of before.situations.values()) {
    const next = after.situations.get(old.id);
    if (next === old) continue;
    const staying = new Set(next?.records.map(({ id }) => id));
    for (const record of old.records) if (!staying.has(record.id)) yield keyOf(old, record);
  }
}

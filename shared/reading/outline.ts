import type { Locate, RecordOutline, RecordPart } from '../model/situation.ts';
import type { XmlElement } from '../xml/element.ts';
import { digestOf } from './digest.ts';
import type { ReadRecord } from './situation.ts';

/** What tells an event whatever its id. A place that is not on the map counts as it is written. */
function fingerprintOf({ summary: { type, what, validity, anchor }, location }: ReadRecord): string | undefined {
  if (anchor) return digestOf(type, what, validity.start, anchor[0] * 1e5, anchor[1] * 1e5);
  return location.unresolved && digestOf(type, what, validity.start, location.element);
}

/** A record that will be compared with no other needs neither digest nor fingerprint, which take longest. */
export function outlineOf(record: ReadRecord, locate: Locate, compared: boolean = true): RecordOutline {
  const { element, summary, statedEnd, creationTime, location } = record;
  const { situationId, id, version, type } = summary;
  const { status, overrunning, end } = summary.validity;
  return {
    situationId,
    id,
    version,
    versionTime: summary.versionTime,
    type,
    statedEnd: statedEnd && { state: statedEnd.state, reason: statedEnd.reason },
    creationTime: creationTime?.time,
    expiry: status || overrunning ? undefined : end,
    digest: compared ? digestOf(element) : '',
    inherited: `${summary.severity} ${summary.notReal ?? ''}`.trim(),
    fingerprint: compared ? fingerprintOf(record) : undefined,
    unresolved: location.unresolved,
    spot: locate(element),
  };
}

/** The record's own element stands in for a part that it lacks. */
export const elementOf = (record: ReadRecord, part: RecordPart): XmlElement =>
  (part === 'end' ? record.validity.end : record[part])?.element ?? record.element;

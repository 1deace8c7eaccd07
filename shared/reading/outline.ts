import type { Locate, RecordOutline, RecordPart } from '../model/situation.ts';
import type { XmlElement } from '../xml/element.ts';
import { digestOf } from './digest.ts';
import type { ReadRecord } from './situation.ts';

/** A record that will be compared with no other needs neither digest nor fingerprint, which take longest. */
export function outlineOf(record: ReadRecord, locate: Locate, compared: boolean = true): RecordOutline {
  const { element, summary, statedEnd, creationTime, location } = record;
  const { situationId, id, version, type, what, anchor } = summary;
  const { status, overrunning, start, end } = summary.validity;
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
    fingerprint: compared ? anchor && digestOf(type, what, start, anchor[0] * 1e5, anchor[1] * 1e5) : undefined,
    unresolved: location.unresolved,
    spot: locate(element),
  };
}

/** The record's own element stands in for a part that it lacks. */
export const elementOf = (record: ReadRecord, part: RecordPart): XmlElement =>
  (part === 'end' ? record.validity.end : record[part])?.element ?? record.element;

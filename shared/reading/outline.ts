import type { Locate, RecordOutline } from '../model/situation.ts';
import { digestOf } from './digest.ts';
import type { ReadRecord } from './situation.ts';

export function outlineOf(record: ReadRecord, locate: Locate): RecordOutline {
  const { element, summary, statedEnd, creationTime, versionTime, validity, location } = record;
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
    digest: digestOf(element),
    inherited: `${summary.severity} ${summary.notReal ?? ''}`.trim(),
    fingerprint:
      anchor && digestOf(type, what, `${start} ${Math.round(anchor[0] * 1e5)} ${Math.round(anchor[1] * 1e5)}`),
    unresolved: location.unresolved,
    spots: {
      record: locate(element),
      versionTime: versionTime && locate(versionTime.element),
      creationTime: creationTime && locate(creationTime.element),
      end: validity.end && locate(validity.end.element),
      location: location.unresolved && location.element ? locate(location.element) : undefined,
    },
  };
}

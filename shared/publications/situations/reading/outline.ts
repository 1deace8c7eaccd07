import type { Time } from '../../../base/time.ts';
import { digestOf } from '../../../datex/digest.ts';
import { firstMoment, lastMoment } from '../../../datex/validity/status.ts';
import { enumOf } from '../../../datex/values.ts';
import type { Locate, RecordOutline } from '../../../model/situation.ts';
import { readReferences } from './references.ts';
import { isRestricted } from './restriction.ts';
import type { ReadRecord } from './situation.ts';

/** A fingerprint of the content, to detect a changed id. An unresolved location is hashed as written. */
function fingerprintOf({ summary: { type, what, validity, anchor }, location }: ReadRecord): string | undefined {
  if (anchor) return digestOf(type, what, validity.start, anchor[0] * 1e5, anchor[1] * 1e5);
  return location.unresolved && digestOf(type, what, validity.start, location.element);
}

const INCIDENTS =
  /^(brokenDown|damagedVehicle|vehicleOnFire|vehicleOnWrongCarriageway|vehicleStuck|shedLoad|spillageOnTheRoad)/;

function incidentStartOf({
  summary: { type, probability, validity, versionTime = 0 },
  subject,
}: ReadRecord): Time | undefined {
  if ((validity.start ?? 0) <= versionTime || probability === 'riskOf') return undefined;
  return type === 'Accident' || subject.values.some((value) => INCIDENTS.test(value)) ? validity.start : undefined;
}

/** A record that will be compared with no other needs neither digest nor fingerprint, which take longest. */
export function outlineOf(record: ReadRecord, locate: Locate, compared: boolean = true): RecordOutline {
  const { element, summary, statedEnd, creationTime, location } = record;
  const { situationId, id, version, type } = summary;
  const until = summary.validity.overrunning ? undefined : lastMoment(summary.validity);
  // As written: the supplier's fault is the same where its settings let the times decide.
  const saysActive = enumOf(record.validity.status) === 'active';
  return {
    situationId,
    id,
    version,
    versionTime: summary.versionTime,
    type,
    statedEnd: statedEnd && { state: statedEnd.state, reason: statedEnd.reason },
    creationTime: creationTime?.time,
    expiry: saysActive || summary.validity.status ? undefined : until,
    saidActive: saysActive ? { from: firstMoment(summary.validity), until } : undefined,
    incidentStart: incidentStartOf(record),
    references: readReferences(record, locate),
    digest: compared ? digestOf(element) : '',
    inherited:
      `${summary.severity} ${summary.notReal ?? ''}${isRestricted(record.situation) ? ' restricted' : ''}`.trim(),
    fingerprint: compared ? fingerprintOf(record) : undefined,
    unresolved: location.unresolved,
    spot: locate(element),
  };
}

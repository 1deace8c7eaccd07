import { distance } from 'fastest-levenshtein';
import { child, textOf, type XmlElement } from '../../document/element.ts';
import type { PublicationPart, PublicationType } from '../type.ts';
import { outlineOf } from './reading/outline.ts';
import { elementOf } from './reading/parts.ts';
import { type ReadRecord, readSituation, readSituationForRules } from './reading/situation.ts';
import { capacityOverNormal } from './rules/capacity-over-normal.ts';
import { closedButOpen } from './rules/closed-but-open.ts';
import { delayImplausible } from './rules/delay-implausible.ts';
import { endWithoutEndTime } from './rules/end-without-end-time.ts';
import { expiredStillPublished } from './rules/expired-still-published.ts';
import { idMissing } from './rules/id-missing.ts';
import { incidentInFuture } from './rules/incident-in-future.ts';
import { lanesOpenOverOriginal } from './rules/lanes-open-over-original.ts';
import { locationDisplayPoint } from './rules/location-display-point.ts';
import { locationIncomplete } from './rules/location-incomplete.ts';
import { locationMissing } from './rules/location-missing.ts';
import { locationStrayVertex } from './rules/location-stray-vertex.ts';
import { referenceUnknown } from './rules/reference-unknown.ts';
import { srtiFlag } from './rules/srti-flag.ts';
import { statusAgainstTimes } from './rules/status-against-times.ts';
import { timeOrder } from './rules/time-order.ts';
import { validityEndBeforeStart } from './rules/validity-end-before-start.ts';
import { validityPeriod } from './rules/validity-period.ts';
import { versionFormat } from './rules/version-format.ts';

const PUBLICATION = 'SituationPublication';
const HEADER = ['feedDescription', 'feedType', 'defaultLanguage', 'publicationTime', 'publicationCreator'];
/** No other publication's name is within this edit distance. */
const MAX_TYPOS = 3;

/** A profile's subclass or a misspelling must be known also on a day without situations. */
function recognises(publication: XmlElement, statedType: string | undefined): boolean {
  if (child(publication, 'situation')) return true;
  const type = statedType?.toLowerCase();
  if (type) return type.includes('situation') || distance(type, PUBLICATION.toLowerCase()) <= MAX_TYPOS;
  // Flanders sends no xsi:type, so the header has to tell.
  const { children } = publication;
  const onlyHeader = children.length > 0 && children.every(({ name }) => HEADER.includes(name));
  return onlyHeader || textOf(publication, 'feedType') === PUBLICATION;
}

const part: PublicationPart<ReadRecord> = {
  publication: PUBLICATION,
  recognises,
  isItem: (name) => name === 'situation',
  read(element, { context, knownLocations, forRulesOnly }) {
    const records = (forRulesOnly ? readSituationForRules : readSituation)(element, context, knownLocations);
    return { group: { id: records[0]?.summary.situationId ?? element.attributes.id?.trim() ?? '', records } };
  },
  versioning: { recordElements: ['situationRecord', 'SituationRecord'], outline: outlineOf, elementOf },
};

export const situations: PublicationType<ReadRecord> = {
  parts: [part],
  rules: [
    idMissing,
    versionFormat,
    timeOrder,
    validityEndBeforeStart,
    validityPeriod,
    expiredStillPublished,
    statusAgainstTimes,
    incidentInFuture,
    endWithoutEndTime,
    locationMissing,
    locationIncomplete,
    locationDisplayPoint,
    locationStrayVertex,
    lanesOpenOverOriginal,
    closedButOpen,
    capacityOverNormal,
    delayImplausible,
    referenceUnknown,
    srtiFlag,
  ],
};

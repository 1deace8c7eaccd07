import { digestOf } from '../../../datex/digest.ts';
import { normaliseJsonShape } from '../../../datex/json-shape.ts';
import {
  readValidity,
  summariseValidity,
  type WrittenTime,
  type WrittenValidity,
  writtenTime,
} from '../../../datex/validity/read.ts';
import { enumOf } from '../../../datex/values.ts';
import { child, children, textOf, typeOf, type XmlElement } from '../../../document/element.ts';
import { type KnownLocations, NO_KNOWN_LOCATIONS } from '../../../locations/known-locations.ts';
import { completedNames, describePlace, type PlaceNames, readPlaceNames } from '../../../locations/place-names.ts';
import { type ReadLocation, readLocation } from '../../../locations/read-location.ts';
import { type RecordSummary, SEVERITIES, type Severity, type SrtiCategory } from '../../../model/record.ts';
import { MADE_UP_ID, type ReadingContext, type VersionedRecord } from '../../../model/situation.ts';
import { readAlsoKinds } from './also-kinds.ts';
import { placeComment, readComments, readInternalComments } from './comments.ts';
import { readDetour } from './detour.ts';
import { readEnd, readRevocations, type WrittenEnd } from './ending.ts';
import { readImpact } from './impact.ts';
import { listedCategory, readSafetyFlag, type SafetyFlag, srtiCategory } from './srti.ts';
import { readSubject, type Subject } from './subject.ts';

/** A record in the model, beside what it says as written and the elements that say it, for the rules. */
export interface ReadRecord extends VersionedRecord {
  situation: XmlElement;
  subject: Subject;
  /** What tables and predefined locations call the place, in order along it. */
  foundNames: PlaceNames[];
  creationTime?: WrittenTime;
  versionTime?: WrittenTime;
  validity: WrittenValidity;
  location: ReadLocation;
  statedEnd?: WrittenEnd;
  safetyFlag?: SafetyFlag;
  /** The category under which the SRTI profile lists the record's content. `summary.srti` also heeds the flag. */
  listedSrti?: SrtiCategory;
}

/** What the records of a situation take from it. */
interface InheritedFields {
  situation: XmlElement;
  situationId: string;
  severity?: Severity;
  notReal?: string;
  end?: WrittenEnd;
}

function severityOf(element: XmlElement | undefined): Severity | undefined {
  const value = enumOf(element)?.toLowerCase();
  // Version 1's overallImpact has "normal" in the middle of its scale.
  return value === 'normal' ? 'medium' : SEVERITIES.find((severity) => severity === value && value !== 'unknown');
}

function probabilityOf(record: XmlElement): RecordSummary['probability'] {
  const value = enumOf(child(record, 'probabilityOfOccurrence'));
  return value === 'probable' || value === 'riskOf' ? value : undefined;
}

const idOf = (element: XmlElement | undefined): string | undefined => element?.attributes.id?.trim() || undefined;

/** What stays the same between the versions of a record. */
const originOf = (record: XmlElement | undefined): (string | undefined)[] => [
  typeOf(record),
  textOf(record, 'situationRecordCreationTime'),
  textOf(record, 'situationRecordCreationReference'),
];

/** A situation without an id is named after its first record, or after all it says where that has no id either. */
function situationIdOf(situation: XmlElement, first: XmlElement | undefined): string {
  return (
    idOf(situation) ?? `${MADE_UP_ID}${idOf(first) ? digestOf(idOf(first), ...originOf(first)) : digestOf(situation)}`
  );
}

/** A record without an id is named after its origin, and counted among those that share it. */
function recordIds(records: XmlElement[]): string[] {
  const counts = new Map<string, number>();
  return records.map((record) => {
    const id = idOf(record);
    if (id) return id;
    const name = MADE_UP_ID + digestOf(...originOf(record));
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name}-${count}` : name;
  });
}

function readRecord(
  element: XmlElement,
  id: string,
  inherited: InheritedFields,
  context: ReadingContext,
  knownLocations: KnownLocations,
): ReadRecord {
  const subject = readSubject(element);
  const validity = readValidity(element, context);
  const versionTime = writtenTime(child(element, 'situationRecordVersionTime'), context);
  const { location, geometry, refers, foundNames, summary: place } = readLocation(element, context, knownLocations);
  const safetyFlag = readSafetyFlag(element);
  const listedSrti = listedCategory(element, subject);
  return {
    element,
    situation: inherited.situation,
    summary: {
      situationId: inherited.situationId,
      id,
      version: element.attributes.version?.trim() ?? textOf(element, 'situationRecordVersion') ?? '',
      versionTime: versionTime?.time,
      type: subject.type,
      kind: subject.kind,
      what: subject.what,
      severity: severityOf(child(element, 'severity')) ?? inherited.severity ?? 'unknown',
      srti: srtiCategory(listedSrti, subject.kind, safetyFlag?.value),
      notReal: inherited.notReal,
      probability: probabilityOf(element),
      validity: summariseValidity(validity, context),
      anchor: place.anchor,
      bounds: place.bounds,
      approximate: place.approximate,
      placeNote: place.placeNote,
      unplaced: place.unplaced,
    },
    subject,
    foundNames,
    geometry,
    refers,
    creationTime: writtenTime(child(element, 'situationRecordCreationTime'), context),
    versionTime,
    validity,
    location,
    statedEnd: readEnd(element) ?? inherited.end,
    safetyFlag,
    listedSrti,
  };
}

/** As `readSituation`, without what only people need: `where`, `road`, the comments, `impact`, `alsoKinds`, the detour. */
export function readSituationForRules(
  situation: XmlElement,
  context: ReadingContext,
  knownLocations: KnownLocations = NO_KNOWN_LOCATIONS,
): ReadRecord[] {
  normaliseJsonShape(situation);
  const records = children(situation, 'situationRecord');
  const status = enumOf(child(situation, 'headerInformation', 'informationStatus'));
  const inherited: InheritedFields = {
    situation,
    situationId: situationIdOf(situation, records[0]),
    severity: severityOf(child(situation, 'overallSeverity') ?? child(situation, 'overallImpact')),
    notReal: status?.toLowerCase() === 'real' ? undefined : status,
    end: readEnd(situation),
  };
  const ids = recordIds(records);
  const revocations = context.endPrefixes?.length ? readRevocations(records, context.endPrefixes) : undefined;
  return records.map((record, index) => {
    const read = readRecord(record, ids[index] as string, inherited, context, knownLocations);
    read.statedEnd ??= revocations?.[index];
    return read;
  });
}

function addWords({ element, summary, subject, location, foundNames }: ReadRecord): void {
  const names = completedNames(readPlaceNames(location.element), foundNames);
  if (!names.road && !names.street) names.description ??= placeComment(element);
  summary.where = describePlace(names, summary.anchor !== undefined);
  summary.road = names.road ?? names.street;
  summary.comments = readComments(element);
  summary.internalComments = readInternalComments(element);
  summary.impact = readImpact(element, subject, names.lanes);
}

/** Reads the records of a `situation` element in any version, taking what it can from invalid data. */
export function readSituation(
  situation: XmlElement,
  context: ReadingContext,
  knownLocations: KnownLocations = NO_KNOWN_LOCATIONS,
): ReadRecord[] {
  const records = readSituationForRules(situation, context, knownLocations);
  const kindsById = new Map(records.map(({ summary }) => [summary.id, summary.kind]));
  for (const record of records) {
    addWords(record);
    const detour = readDetour(record.element, context, knownLocations);
    record.detour = detour.geometry;
    record.summary.detourBounds = detour.bounds;
    record.refers ||= detour.refers;
    record.summary.alsoKinds = readAlsoKinds(record.element, record.summary.kind, kindsById);
  }
  return records;
}

import { normaliseJsonShape } from '../../../datex/json-shape.ts';
import { readValidity, summariseValidity, writtenTime } from '../../../datex/validity/read.ts';
import { lastMoment } from '../../../datex/validity/status.ts';
import { child, children, type XmlElement } from '../../../document/element.ts';
import { isLocation } from '../../../locations/read-location.ts';
import type { ReadingContext, RecordPart } from '../../../model/situation.ts';

type PartFinder = (record: XmlElement, context: ReadingContext) => XmlElement | undefined;

const timeNamed =
  (name: string): PartFinder =>
  (record, context) =>
    writtenTime(child(record, name), context)?.element;

/** The overall end or the end of a valid period, whichever is the record's last moment. */
const end: PartFinder = (record, context) => {
  const validity = readValidity(record, context);
  const ends = [validity.end, ...validity.periods.map((period) => (period.exception ? undefined : period.end))];
  const last = lastMoment(summariseValidity(validity, context));
  return ends.find((one) => one && one.time === last)?.element;
};

const FINDERS: Record<RecordPart, PartFinder> = {
  versionTime: timeNamed('situationRecordVersionTime'),
  creationTime: timeNamed('situationRecordCreationTime'),
  status: (record, context) => readValidity(record, context).status,
  start: (record, context) => readValidity(record, context).start?.element,
  end,
  location: (record) => record.children.find(isLocation),
};

/** The record's own element stands in for a part that it lacks. */
export function elementOf(
  situation: XmlElement,
  ordinal: number,
  part: RecordPart,
  context: ReadingContext,
): XmlElement {
  normaliseJsonShape(situation);
  const record = children(situation, 'situationRecord')[ordinal] as XmlElement;
  return FINDERS[part](record, context) ?? record;
}

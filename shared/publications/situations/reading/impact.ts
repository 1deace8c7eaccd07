import { capitalised, distanceWords } from '../../../base/wording.ts';
import { enumOf, isTrue, labelOf, numberOf } from '../../../datex/values.ts';
import { isInformative, wordsFor } from '../../../datex/words.ts';
import { child, descendant, type XmlElement } from '../../../document/element.ts';
import { constrictionOf } from './srti.ts';
import { readCause, type Subject } from './subject.ts';

type Phrase = string | undefined;

const DELAY_BANDS = new Map(
  Object.entries({
    upToTenMinutes: 'up to 10 min',
    delayLessThanThirtyMinutes: 'up to 30 min',
    betweenTenMinutesAndThirtyMinutes: '10–30 min',
    betweenThirtyMinutesAndOneHour: '30–60 min',
    delayBetweenThirtyMinutesAndOneHour: '30–60 min',
    betweenOneHourAndThreeHours: '1–3 h',
    delayBetweenOneHourAndThreeHours: '1–3 h',
    betweenThreeHoursAndSixHours: '3–6 h',
    delayBetweenThreeHoursAndSixHours: '3–6 h',
    longerThanSixHours: 'over 6 h',
    delayLongerThanSixHours: 'over 6 h',
  }),
);

/** "Restricted" may mean closed or only narrowed, so lanes count as closed only where the open ones are given too. */
function lanePhrase(record: XmlElement): Phrase {
  const impact = child(record, 'impact', 'impactDetails') ?? child(record, 'impact');
  const restricted = numberOf(child(impact, 'numberOfLanesRestricted')) ?? 0;
  const open = numberOf(child(impact, 'numberOfOperationalLanes'));
  if (restricted <= 0 && open === undefined) return undefined;
  const stated =
    child(impact, 'originalNumberOfLanes') ?? descendant(child(record, 'locationReference'), 'originalNumberOfLanes');
  const total = numberOf(stated) || undefined;
  const lanes = (count: number): string =>
    total && total >= count
      ? `${count} of ${total} lane${total === 1 ? '' : 's'}`
      : `${count} lane${count === 1 ? '' : 's'}`;
  if (open !== undefined && total) return open < total ? `${lanes(total - open)} closed` : undefined;
  if (open === undefined) return `${lanes(restricted)} restricted`;
  return restricted > 0 ? `${lanes(restricted)} restricted, ${open} open` : `${lanes(open)} open`;
}

function delayPhrase(delays: XmlElement | undefined): Phrase {
  if (!delays) return undefined;
  const minutes = Math.round((numberOf(child(delays, 'delayTimeValue')) ?? 0) / 60);
  if (minutes >= 120) return `delay ${Math.round(minutes / 6) / 10} h`;
  if (minutes > 0) return `delay ${minutes} min`;
  const band = DELAY_BANDS.get(enumOf(child(delays, 'delayBand') ?? child(delays, 'delayCoded')) ?? '');
  const type = enumOf(child(delays, 'delaysType'));
  return band ? `delay ${band}` : type && wordsFor(type);
}

function diversionPhrase(record: XmlElement): Phrase {
  const description = labelOf(child(record, 'reroutingItineraryDescription'));
  const diversion = isTrue(child(record, 'signedRerouting')) ? 'signed diversion' : 'diversion';
  if (description) return `${diversion}: ${description}`;
  return diversion !== 'diversion' ? diversion : child(record, 'alternativeRoute') && 'diversion route given';
}

/** What the record means for traffic, in short phrases. `lanes` are those that its location names. */
export function readImpact(record: XmlElement, subject: Subject, lanes: string[] = []): string[] | undefined {
  const constriction = constrictionOf(record);
  const speed = numberOf(
    child(record, 'temporarySpeedLimit') ?? child(record, 'trafficControl', 'temporarySpeedLimit'),
  );
  const queue = numberOf(child(record, 'queueLength'));
  const width = numberOf(child(record, 'impact', 'residualRoadWidth'));
  const layout = enumOf(child(record, 'effectOnRoadLayout'));
  const cause = readCause(record);
  const counted = lanePhrase(record);
  const phrases = [
    constriction && !(counted && constriction === 'lanesBlocked') && wordsFor(constriction),
    layout !== 'roadLayoutUnchanged' && isInformative(layout) && wordsFor(layout),
    counted,
    lanes.length > 0 && `affects ${lanes.join(', ')}`,
    width && `width ${width} m`,
    queue && `queue ${distanceWords(queue)}`,
    delayPhrase(child(record, 'impact', 'delays')),
    speed && `speed limit ${Math.round(speed)} km/h`,
    diversionPhrase(record),
    subject.vehicles && `applies to ${subject.vehicles}`,
    cause && !subject.what.toLowerCase().includes(cause) && `due to ${cause}`,
  ].filter((phrase) => typeof phrase === 'string');
  return phrases.length > 0 ? phrases.map(capitalised) : undefined;
}

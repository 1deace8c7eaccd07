import { DAY, HOUR } from '../../../shared/base/time.ts';
import { point, stretch } from './places.ts';
import type { Scenario, Timeline } from './scenario.ts';
import {
  construction,
  diversion,
  fault,
  maintenance,
  measure,
  nature,
  obstruction,
  publicEvent,
  safety,
  speedLimit,
  vehicle,
  weather,
} from './subjects.ts';

const WEEKNIGHTS = { from: '21:00:00', to: '05:00:00', days: ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'] };

/** Lasts for weeks. `day` spreads the days on which each is replaced by its next repetition. */
const longTerm = (name: string, day: number, ...timelines: Timeline[]): Scenario => ({
  name,
  every: 28 * DAY,
  offset: day * DAY + 5 * HOUR,
  timelines: timelines.map((timeline) => ({ until: (35 + 3 * day) * DAY + 11 * HOUR, ...timeline })),
});

/** Ends once a week, and is announced again an hour later. `day` counts from Thursday, as the clock's weeks do. */
function weekly(
  name: string,
  [day, hour, hours]: [day: number, hourInUtc: number, hours: number],
  timeline: Timeline,
): Scenario {
  const until = 7 * DAY - HOUR;
  const times: Partial<Timeline> = { from: until - hours * HOUR, until, updates: [{ at: until, ending: 'end' }] };
  return {
    name,
    every: 7 * DAY,
    offset: day * DAY + (hour + hours + 1) * HOUR,
    timelines: [{ ...timeline, ...times }],
  };
}

const daily = (name: string, hour: number, ...timelines: Timeline[]): Scenario => ({
  name,
  every: DAY,
  offset: hour * HOUR,
  timelines,
});

export const WORKS: Scenario[] = [
  longTerm(
    'KOELNER-RING',
    0,
    {
      what: construction('roadWideningWork'),
      where: stretch('DE A3', 'Leverkusen', 'Heumar'),
      severity: 'medium',
      lanes: { closed: 1, of: 4 },
      comments: { de: 'Ausbau, verengte Fahrstreifen.', en: 'Widening works with narrow lanes.' },
    },
    { what: speedLimit(80), where: stretch('DE A3', 'Leverkusen', 'Heumar'), severity: 'low' },
  ),
  longTerm('FRANKFURT', 2, {
    what: maintenance('resurfacingWork'),
    where: stretch('DE A5', 'Frankfurter Kreuz', 'Darmstadt'),
    severity: 'medium',
    lanes: { closed: 2, of: 4 },
    recurs: WEEKNIGHTS,
    comments: { de: 'Nachts wird die Fahrbahndecke erneuert.', en: 'The road is being resurfaced at night.' },
  }),
  longTerm(
    'BOTLEK',
    4,
    {
      what: measure('overnightClosures'),
      where: stretch('NL A15', 'Vaanplein', 'Botlek'),
      severity: 'high',
      recurs: WEEKNIGHTS,
      comments: { nl: '’s Nachts dicht voor onderhoud.', en: 'Closed at night for maintenance.' },
    },
    {
      what: diversion('followDiversionSigns'),
      where: point('NL A15', 'Ridderkerk', 'Vaanplein'),
      severity: 'low',
      recurs: WEEKNIGHTS,
      comments: { nl: 'Omleiding via de A16 en de A20.', en: 'Diversion by the A16 and the A20.' },
    },
  ),
  longTerm('BRENNER', 6, {
    what: construction('constructionWork'),
    where: stretch('AT A13', 'Matrei', 'Brenner', 'bothWays'),
    severity: 'high',
    lanes: { closed: 1, of: 2 },
    delayMinutes: 20,
    comments: {
      de: 'Brückenbau, ein Fahrstreifen je Richtung.',
      it: 'Lavori sul ponte, una corsia per senso di marcia.',
      en: 'Bridge works, one lane each way.',
    },
  }),
  longTerm('AVALLON', 8, {
    what: measure('contraflow'),
    where: stretch('FR A6', 'Nitry', 'Pouilly-en-Auxois'),
    severity: 'low',
    comments: { fr: 'Basculement de chaussée pendant les travaux.', en: 'Contraflow during the works.' },
  }),
  longTerm('LUXEMBOURG', 10, {
    what: construction('roadWideningWork'),
    where: stretch('LU A3', 'Dudelange', 'Gasperich'),
    severity: 'low',
    comments: { fr: 'Mise à trois voies.', de: 'Ausbau auf drei Fahrstreifen.', en: 'A third lane is being built.' },
  }),
  longTerm('HUMPOLEC', 12, {
    what: maintenance('repairWork'),
    where: stretch('CZ D1', 'Humpolec', 'Loket'),
    severity: 'low',
    lanes: { closed: 1, of: 2 },
    comments: { cs: 'Oprava betonového povrchu.', en: 'The concrete surface is being repaired.' },
  }),
  longTerm('NITRY', 11, {
    what: measure('laneClosures'),
    where: stretch('FR A6', 'Pouilly-en-Auxois', 'Nitry'),
    severity: 'low',
    comments: { fr: 'Voie de droite neutralisée.', en: 'The right lane is closed.' },
  }),
  longTerm('LODZ', 14, {
    what: measure('narrowLanes'),
    where: stretch('PL A2', 'Łowicz', 'Stryków'),
    severity: 'lowest',
    comments: { pl: 'Zwężone pasy ruchu.', en: 'Narrow lanes.' },
  }),
  longTerm('MONTELIMAR', 16, {
    what: maintenance('treeAndVegetationCuttingWork'),
    where: stretch('FR A7', 'Orange', 'Montélimar'),
    severity: 'lowest',
    recurs: { ...WEEKNIGHTS, from: '09:00:00', to: '16:00:00' },
    comments: { fr: 'Élagage en journée.', en: 'Trees are being cut back by day.' },
  }),
  weekly('ELBTUNNEL', [5, 20, 8], {
    what: measure('roadClosed'),
    where: stretch('DE A7', 'Stellingen', 'Heimfeld', 'bothWays'),
    severity: 'high',
    comments: {
      de: 'Elbtunnel in der Nacht zum Mittwoch voll gesperrt.',
      en: 'The Elbe tunnel is closed on Tuesday night.',
    },
  }),
  weekly('STADION', [2, 12, 6], {
    what: publicEvent('footballMatch'),
    where: point('DE A9', 'München-Nord', 'Garching'),
    severity: 'medium',
    comments: {
      de: 'Fußballspiel am Samstag, starker Anreiseverkehr.',
      en: 'Football on Saturday; expect heavy traffic.',
    },
  }),
  daily('STOREBAELT', 3.4, {
    what: safety(weather('strongWinds')),
    where: stretch('DK E20', 'Nyborg', 'Halsskov', 'bothWays'),
    severity: 'medium',
    comments: {
      da: 'Kraftig blæst. Kørsel med vindfølsomme køretøjer frarådes.',
      en: 'Strong wind. High-sided vehicles should not cross.',
    },
  }),
  daily('AFSLUITDIJK', 6.7, {
    what: fault('outOfService', { faultyEquipmentOrSystemType: 'matrixSigns' }),
    where: point('NL A7', 'Breezanddijk', 'Kornwerderzand'),
    severity: 'lowest',
    comments: { nl: 'De matrixborden zijn buiten gebruik.', en: 'The matrix signs are out of service.' },
  }),
  daily(
    'STEINSCHLAG',
    9.2,
    // Without an ALERT-C table this one cannot be placed, and the viewer says so.
    {
      what: safety(nature('rockfalls')),
      where: { alertC: 12345 },
      severity: 'medium',
      probability: 'riskOf',
      comments: { de: 'Steinschlaggefahr.', en: 'Risk of falling rocks.' },
    },
  ),
  {
    ...daily('EXERCISE', 7.5, {
      what: obstruction('incident'),
      where: point('CH A2', 'Airolo', 'Göschenen'),
      severity: 'low',
      comments: { it: 'Esercitazione dei pompieri in galleria.', en: 'Fire brigade exercise in the tunnel.' },
    }),
    exercise: true,
  },

  // Deliberate faults: an end before the start, text that was decoded twice, and a link that only its author can open.
  longTerm('BLOIS', 18, {
    what: maintenance('roadsideWork'),
    where: stretch('FR A10', 'Orléans', 'Blois'),
    severity: 'low',
    until: -2 * DAY,
    comments: { fr: 'Remplacement des glissières.', en: 'The crash barriers are being replaced.' },
  }),
  longTerm('HOLLEDAU', 20, {
    what: maintenance('overheadWorks'),
    where: stretch('DE A9', 'Holledau', 'Neufahrn'),
    severity: 'low',
    comments: { de: 'Arbeiten an SchilderbrÃ¼cken in Richtung MÃ¼nchen.' },
  }),
  daily('CONVOI', 4.8, {
    what: vehicle('abnormalLoad'),
    where: stretch('BE E411', 'Wavre', 'Daussoulx'),
    severity: 'low',
    link: 'http://localhost:8080/convois/17',
    comments: { fr: 'Convoi exceptionnel, dépassement interdit.', en: 'Abnormal load, no overtaking.' },
  }),
];

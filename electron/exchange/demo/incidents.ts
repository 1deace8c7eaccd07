import { MINUTE } from '../../../shared/base/time.ts';
import { point, stretch } from './places.ts';
import type { RecordUpdate, Scenario, Timeline } from './scenario.ts';
import {
  accident,
  animals,
  diversion,
  measure,
  obstruction,
  safety,
  soiledRoad,
  speedLimit,
  traffic,
  vehicle,
  weather,
  wetRoad,
} from './subjects.ts';

const ROUND = 24 * MINUTE;

/** `minute` is when in each round it begins. The starts are spread, so that something is always happening. */
const incident = (name: string, minute: number, ...timelines: Timeline[]): Scenario => ({
  name,
  every: ROUND,
  offset: minute * MINUTE,
  timelines,
});
const after = (minutes: number, change: Omit<RecordUpdate, 'at'>): RecordUpdate => ({
  at: minutes * MINUTE,
  ...change,
});
const ends = (minutes: number): RecordUpdate => after(minutes, { ending: 'end' });

export const INCIDENTS: Scenario[] = [
  incident(
    'MAARSSEN',
    0,
    {
      what: safety(accident('accident')),
      where: point('NL A2', 'Maarssen', 'Oudenrijn'),
      severity: 'medium',
      lanes: { closed: 1, of: 5 },
      comments: {
        nl: 'Ongeval met drie auto’s. De linkerrijstrook is dicht.',
        en: 'Three cars have collided. The left lane is closed.',
      },
      updates: [
        after(3, {
          severity: 'high',
          lanes: { closed: 3, of: 5 },
          comments: {
            nl: 'Drie rijstroken dicht voor de hulpdiensten.',
            en: 'Three lanes are closed for the emergency services.',
          },
        }),
        after(13, {
          severity: 'medium',
          lanes: { closed: 1, of: 5 },
          comments: { nl: 'De berger is ter plaatse.', en: 'Recovery is under way.' },
        }),
        ends(18),
      ],
    },
    {
      at: MINUTE,
      what: traffic('slowTraffic'),
      where: stretch('NL A2', 'Breukelen', 'Maarssen'),
      severity: 'low',
      delayMinutes: 6,
      updates: [
        after(5, {
          what: traffic('queuingTraffic'),
          where: stretch('NL A2', 'Vinkeveen', 'Maarssen'),
          severity: 'medium',
          delayMinutes: 20,
        }),
        after(9, {
          what: traffic('stationaryTraffic'),
          where: stretch('NL A2', 'Holendrecht', 'Maarssen'),
          severity: 'high',
          delayMinutes: 45,
        }),
        after(16, {
          what: traffic('slowTraffic'),
          where: stretch('NL A2', 'Vinkeveen', 'Maarssen'),
          severity: 'low',
          delayMinutes: 10,
        }),
        ends(21),
      ],
    },
  ),
  incident(
    'ALBAUFSTIEG',
    8.2,
    {
      what: safety(accident('accidentInvolvingHeavyLorries')),
      where: point('DE A8', 'Mühlhausen', 'Merklingen'),
      severity: 'highest',
      lanes: { closed: 2, of: 2 },
      comments: {
        de: 'Lkw umgestürzt, Richtung München gesperrt. Bitte Rettungsgasse bilden.',
        en: 'A lorry has overturned. Closed towards Munich; keep a lane free for rescue vehicles.',
      },
      updates: [
        after(15, {
          severity: 'high',
          lanes: { closed: 1, of: 2 },
          comments: { de: 'Ein Fahrstreifen ist wieder frei.', en: 'One lane has reopened.' },
        }),
        ends(21),
      ],
    },
    {
      at: MINUTE,
      what: measure('carriagewayClosures'),
      where: stretch('DE A8', 'Mühlhausen', 'Merklingen'),
      severity: 'highest',
      updates: [ends(15)],
    },
    {
      at: 2 * MINUTE,
      what: diversion('followDiversionSigns'),
      where: point('DE A8', 'Aichelberg', 'Merklingen'),
      severity: 'medium',
      comments: {
        de: 'Ab Aichelberg der ausgeschilderten Umleitung folgen.',
        en: 'Follow the signed diversion from Aichelberg.',
      },
      updates: [ends(16)],
    },
    {
      at: 3 * MINUTE,
      what: traffic('stationaryTraffic'),
      where: stretch('DE A8', 'Gruibingen', 'Mühlhausen'),
      severity: 'medium',
      delayMinutes: 25,
      updates: [
        after(7, { where: stretch('DE A8', 'Kirchheim', 'Mühlhausen'), severity: 'high', delayMinutes: 70 }),
        after(18, { delayMinutes: 30 }),
        ends(22),
      ],
    },
  ),
  incident(
    'VIENNE',
    16.4,
    {
      what: safety(vehicle('vehicleOnFire')),
      where: point('FR A7', 'Vienne', 'Valence'),
      severity: 'high',
      lanes: { closed: 2, of: 3 },
      comments: {
        fr: 'Camionnette en feu, fumée sur la chaussée.',
        en: 'A van is on fire, with smoke across the road.',
      },
      updates: [
        after(9, {
          severity: 'medium',
          lanes: { closed: 1, of: 3 },
          comments: { fr: 'Feu éteint, nettoyage en cours.', en: 'The fire is out and the road is being cleaned.' },
        }),
        ends(17),
      ],
    },
    {
      at: 2 * MINUTE,
      what: traffic('queuingTraffic'),
      where: stretch('FR A7', 'Ternay', 'Vienne'),
      severity: 'medium',
      delayMinutes: 15,
      updates: [
        after(6, { where: stretch('FR A7', 'Feyzin', 'Vienne'), delayMinutes: 35 }),
        after(14, { delayMinutes: 12 }),
        ends(20),
      ],
    },
  ),
  incident('FALSCHFAHRER', 4.6, {
    what: safety(vehicle('vehicleOnWrongCarriageway')),
    where: stretch('AT A1', 'Altlengbach', 'Auhof'),
    severity: 'highest',
    probability: 'probable',
    comments: {
      de: 'Geisterfahrer gemeldet. Rechts fahren, nicht überholen.',
      en: 'A wrong-way driver is reported. Keep right and do not overtake.',
    },
    updates: [after(4, { ending: 'cancel' })],
  }),
  incident('AALST', 2.8, {
    what: safety(vehicle('brokenDownVehicle')),
    where: point('BE E40', 'Aalst', 'Ternat'),
    severity: 'low',
    comments: {
      nl: 'Defect voertuig op de pechstrook.',
      fr: 'Véhicule en panne sur la bande d’arrêt d’urgence.',
      en: 'A car has broken down on the hard shoulder.',
    },
    updates: [after(6, { severity: 'medium', lanes: { closed: 1, of: 3 } }), ends(15)],
  }),
  incident(
    'LADUNG',
    12.1,
    {
      what: safety(obstruction('shedLoad')),
      where: point('DE A2', 'Garbsen', 'Wunstorf'),
      severity: 'medium',
      lanes: { closed: 1, of: 3 },
      comments: { de: 'Paletten auf dem rechten Fahrstreifen.', en: 'Pallets are lying in the right lane.' },
      updates: [ends(14)],
    },
    {
      at: MINUTE,
      what: speedLimit(60),
      where: stretch('DE A2', 'Langenhagen', 'Garbsen'),
      severity: 'low',
      updates: [after(8, { what: speedLimit(80) }), ends(15)],
    },
  ),
  incident('NEBBIA', 6.3, {
    what: safety(weather('fog')),
    where: stretch('IT A1', 'Lodi', 'Piacenza', 'bothWays'),
    severity: 'medium',
    comments: { it: 'Nebbia a banchi, visibilità 150 metri.', en: 'Fog patches, visibility 150 metres.' },
    updates: [
      after(7, {
        what: safety(weather('denseFog')),
        where: stretch('IT A1', 'Melegnano', 'Parma', 'bothWays'),
        severity: 'high',
        comments: { it: 'Nebbia fitta, visibilità 50 metri.', en: 'Dense fog, visibility 50 metres.' },
      }),
      ends(22),
    ],
  }),
  incident('SARNY', 19.5, {
    what: safety(animals('animalsOnTheRoad')),
    where: point('PL A2', 'Skierniewice', 'Wiskitki'),
    severity: 'medium',
    comments: { pl: 'Sarny na jezdni. Zachowaj ostrożność.', en: 'Deer on the road. Take care.' },
    updates: [ends(13)],
  }),
  incident('HEATHROW', 10.7, {
    what: traffic('slowTraffic'),
    where: stretch('GB M25', 'Staines', 'Thorney'),
    severity: 'low',
    delayMinutes: 8,
    comments: { en: 'Heavy traffic past the airport.' },
    updates: [
      after(5, {
        what: traffic('queuingTraffic'),
        where: stretch('GB M25', 'Chertsey', 'Thorney'),
        severity: 'medium',
        delayMinutes: 22,
      }),
      after(11, { delayMinutes: 28 }),
      after(17, { severity: 'low', delayMinutes: 9 }),
      ends(21),
    ],
  }),
  incident('GOTTHARD', 14.9, {
    what: traffic('queuingTraffic'),
    where: stretch('CH A2', 'Wassen', 'Göschenen'),
    severity: 'medium',
    delayMinutes: 30,
    comments: {
      de: 'Stau vor dem Gotthard-Nordportal.',
      it: 'Coda al portale nord del San Gottardo.',
      en: 'Queue at the north portal of the Gotthard tunnel.',
    },
    updates: [
      after(6, { where: stretch('CH A2', 'Amsteg', 'Göschenen'), delayMinutes: 50 }),
      after(12, { where: stretch('CH A2', 'Erstfeld', 'Göschenen'), severity: 'high', delayMinutes: 80 }),
      ends(22),
    ],
  }),
  incident('GIRONA', 21.8, {
    what: safety(wetRoad('surfaceWater')),
    where: stretch('ES AP-7', 'Figueres', 'Girona'),
    severity: 'medium',
    comments: {
      es: 'Balsas de agua tras la tormenta.',
      ca: 'Bassals d’aigua després de la tempesta.',
      en: 'Standing water after a thunderstorm.',
    },
    updates: [after(10, { where: stretch('ES AP-7', 'Orriols', 'Girona'), severity: 'low' }), ends(19)],
  }),
  incident('DESENZANO', 18.1, {
    what: safety(accident('accident')),
    where: point('IT A4', 'Desenzano', 'Peschiera'),
    severity: 'medium',
    probability: 'probable',
    comments: {
      it: 'Segnalato un tamponamento, in attesa di conferma.',
      en: 'A rear-end collision is reported, not yet confirmed.',
    },
    updates: [
      after(2, {
        probability: undefined,
        lanes: { closed: 1, of: 3 },
        comments: { it: 'Tamponamento, corsia di destra chiusa.', en: 'Rear-end collision, right lane closed.' },
      }),
      ends(16),
    ],
  }),
  incident('OLEJ', 1.4, {
    what: safety(soiledRoad('oilOnRoad')),
    where: point('CZ D1', 'Šternov', 'Loket'),
    severity: 'medium',
    comments: { cs: 'Olej na vozovce, nebezpečí smyku.', en: 'Oil on the road, risk of skidding.' },
    // Deliberate fault: the record changes and its version does not.
    updates: [after(5, { lanes: { closed: 1, of: 2 }, keepsVersion: true }), ends(17)],
  }),
  incident(
    'SENLIS',
    13.3,
    // Deliberate fault: a misspelt value, which makes the message invalid for as long as it is there.
    {
      what: vehicle('brokenDownHeavyLory'),
      where: point('FR A1', 'Senlis', 'Compiègne'),
      severity: 'low',
      comments: {
        fr: 'Poids lourd en panne sur la bande d’arrêt d’urgence.',
        en: 'A lorry has broken down on the hard shoulder.',
      },
      updates: [after(12, { what: safety(vehicle('brokenDownHeavyLorry')) }), ends(20)],
    },
  ),
];

import { MINUTE, type Time } from '../../../../shared/base/time.ts';
import { dateTime } from '../elements.ts';
import { point } from '../places.ts';
import {
  type DemoAddress,
  HEADER,
  identified,
  pointLocation,
  reference,
  STATUS_SECONDS,
  TABLE_SECONDS,
  words,
} from './payload.ts';

const PLACES = [
  point('NL A2', 'Vinkeveen', 'Deil'),
  point('NL A15', 'Charlois', 'Ridderkerk'),
  point('BE E411', 'Wavre', 'Daussoulx'),
  point('DE A2', 'Garbsen', 'Hannover-Ost'),
  point('DE A8', 'Kirchheim', 'Ulm-West'),
  point('FR A1', 'Senlis', 'Roye'),
  point('CH A2', 'Amsteg', 'Airolo'),
  point('IT A4', 'Desenzano', 'Verona Sud'),
  point('GB M25', 'Staines', 'Denham'),
];
const SHOWN_FOR = 2 * MINUTE;
const LIMIT = { numericalInformationType: 'speed', numericValue: 80, unitOfMeasure: 'kilometresPerHour' };
/** Each sign goes through these in turn. */
const STATES: { status: string; lines?: string[]; pictogram?: object }[] = [
  {
    status: 'working',
    lines: ['QUEUE AHEAD', 'SLOW DOWN'],
    pictogram: { additionalDescription: words('speed limit'), displayedNumericalInformation: LIMIT },
  },
  {
    status: 'working',
    lines: ['ROADWORKS', 'RIGHT LANE CLOSED', 'IN 2 KM'],
    pictogram: { pictogramDescription: 'rightHandLaneClosed' },
  },
  { status: 'blank' },
  { status: 'working', lines: ['CITY CENTRE 12 MIN', 'AIRPORT 19 MIN'] },
  { status: 'working', lines: ['KEEP YOUR', 'DISTANCE'], pictogram: { pictogramDescription: 'keepASafeDistance' } },
  { status: 'notWorking' },
];

function statusAt(now: Time, number: number): object {
  const turn = Math.floor(now / SHOWN_FOR);
  const { status, lines, pictogram } = STATES[(turn + number) % STATES.length] as (typeof STATES)[0];
  const areas = [
    {
      '@xsi:type': 'vms:TextDisplay',
      textLine: lines?.map((textLine, index) => ({ '@lineIndex': index + 1, textLine: { textLine } })),
    },
    ...(pictogram
      ? [{ '@xsi:type': 'vms:PictogramDisplay', pictogram: { '@xsi:type': 'vms:RegularPictogram', ...pictogram } }]
      : []),
  ];
  const vmsMessage = {
    timeLastSet: dateTime(turn * SHOWN_FOR),
    displayAreaSettings: areas.map((displayAreaSettings, index) => ({
      '@displayAreaIndex': index + 1,
      displayAreaSettings,
    })),
  };
  return { workingStatus: status, vmsMessage: lines && { '@messageIndex': 1, vmsMessage } };
}

export const SIGNS: DemoAddress[] = [
  {
    name: 'sign-table',
    intervalSeconds: TABLE_SECONDS,
    type: 'vms:VmsTablePublication',
    content: () => ({
      ...HEADER,
      vmsControllerTable: {
        ...identified('signs'),
        vmsController: PLACES.map((place, number) => ({
          ...identified(`sign-${number}`),
          vms: {
            '@vmsIndex': 1,
            vms: {
              description: words(`Gantry at ${place.waypoints[0]?.name}`),
              vmsConfiguration: { numberOfDisplayAreas: 2 },
              vmsLocation: pointLocation(place),
            },
          },
        })),
      },
    }),
  },
  {
    name: 'signs',
    intervalSeconds: STATUS_SECONDS,
    type: 'vms:VmsPublication',
    content: (now) => ({
      ...HEADER,
      vmsControllerStatus: PLACES.map((_, number) => ({
        vmsControllerTableReference: reference('signs', 'vms:VmsControllerTable'),
        vmsControllerReference: reference(`sign-${number}`, 'vms:VmsController'),
        vmsStatus: { '@vmsIndex': 1, vmsStatus: statusAt(now, number) },
      })),
    }),
  },
];

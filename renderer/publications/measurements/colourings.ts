import type { Quantity } from '../../../shared/publications/layer.ts';
import { layer } from '../../../shared/publications/measurements/layer.ts';
import type { Level } from '../../widgets/map/palette.ts';
import { type Colouring, type ItemState, NO_DATA, type Reading, type Rows, type Spread } from '../items/style.ts';
import { formatNumber, inWords, numberOf } from '../items/values.ts';

const NOT_MEASURED: ItemState = { label: 'Not measured here', level: 'off' };
const RISING: Level[] = ['1', '2', '3', '4', '5'];
const WORSENING: Level[] = ['good', 'fair', 'poor', 'bad'];
const IMPROVING = WORSENING.toReversed();

/** The values at which the colour changes, and the colours from the lowest values up. */
type Scale = [steps: number[], levels: Level[]];

const TEMPERATURE: Scale = [
  [0, 3, 15, 25],
  ['frost', '3', 'good', 'fair', 'poor'],
];

const SCALES: Record<string, Scale> = {
  speed: [[30, 50, 80], IMPROVING],
  flow: [[500, 1500, 3000, 5000], RISING],
  occupancy: [[15, 25, 40], WORSENING],
  delay: [[60, 300, 900], WORSENING],
  'air-temperature': TEMPERATURE,
  'road-temperature': TEMPERATURE,
  humidity: [[40, 60, 80, 95], RISING],
  'wind-speed': [[30, 50, 75], WORSENING],
  'wind-gust': [[50, 75, 100], WORSENING],
  visibility: [[50, 200, 1000], IMPROVING],
  precipitation: [[0.1, 1, 4, 10], RISING],
};

const LEVELS_OF_WORDS: Record<string, Level> = {
  impossible: 'bad',
  stationary: 'bad',
  congested: 'bad',
  queuing: 'poor',
  stopAndGo: 'poor',
  heavy: 'fair',
  slow: 'fair',
  freeFlow: 'good',
  unknown: 'off',
};

const urgencyOf = ({ level }: ItemState): number => [...IMPROVING, ...RISING.toReversed(), 'off'].indexOf(level);
const byUrgency = (states: ItemState[]): ItemState[] => states.toSorted((a, b) => urgencyOf(a) - urgencyOf(b));

/** Round steps across the values at hand, for a quantity that has no customary scale. */
function scaleAcross({ least, most }: Spread): Scale {
  if (!(most > least)) return [[], ['3']];
  const rough = (most - least) / RISING.length;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const steps = RISING.slice(1).map((_, index) => (Math.floor(least / step) + index + 1) * step);
  return [steps, RISING];
}

function rangeWords(from: number | undefined, to: number | undefined): string {
  if (from === undefined) return to === undefined ? 'Measured' : `< ${formatNumber(to)}`;
  return to === undefined
    ? `≥ ${formatNumber(from)}`
    : `${formatNumber(from)}${from < 0 ? ' to ' : '–'}${formatNumber(to)}`;
}

const withoutValue = ([{ summary }]: Rows, name: string): Reading => ({
  state: name in summary || Object.keys(summary).length === 0 ? NO_DATA : NOT_MEASURED,
  value: null,
});

function byNumber(quantity: Quantity, [steps, levels]: Scale): Colouring {
  const states = levels.map((level, index) => ({ level, label: rangeWords(steps[index - 1], steps[index]) }));
  return {
    ...quantity,
    states: [...(levels[0] === 'frost' ? states : byUrgency(states)), NOT_MEASURED],
    read(rows) {
      const value = numberOf(rows[0].summary[quantity.name]);
      if (value === undefined) return withoutValue(rows, quantity.name);
      const state = states[steps.findLastIndex((step) => value >= step) + 1] as ItemState;
      return { state, value, brief: String(Math.abs(value) < 10 ? Number(value.toPrecision(2)) : Math.round(value)) };
    },
  };
}

function byWord(quantity: Quantity, { words }: Spread): Colouring {
  const states = new Map(
    [...words].sort().map((word, index): [string, ItemState] => {
      const level = Object.hasOwn(LEVELS_OF_WORDS, word) ? LEVELS_OF_WORDS[word] : RISING[index % RISING.length];
      return [word, { label: inWords(word), level: level as Level }];
    }),
  );
  const other: ItemState = { label: 'Another word', level: 'off' };
  return {
    ...quantity,
    states: [...byUrgency([...states.values()]), other, NOT_MEASURED],
    read(rows) {
      const value = rows[0].summary[quantity.name] ?? null;
      return value === null ? withoutValue(rows, quantity.name) : { state: states.get(String(value)) ?? other, value };
    },
  };
}

const SLOWER_BY: [number, ItemState][] = [
  [2, { label: 'Twice as long', level: 'bad' }],
  [1.5, { label: '50% longer', level: 'poor' }],
  [1.2, { label: '20% longer', level: 'fair' }],
  [0, { label: 'Free flow', level: 'good' }],
];
const WITHOUT_REFERENCE: ItemState = { label: 'No free-flow time', level: '3' };

/** Seconds say nothing without the length of the road, so the colour is that of the time against free flow. */
const byTravelTime: Colouring = {
  name: 'travel-time',
  title: 'Travel time',
  states: [...SLOWER_BY.map(([, state]) => state), WITHOUT_REFERENCE, NOT_MEASURED],
  read(rows) {
    const { summary } = rows[0];
    const value = numberOf(summary['travel-time']);
    if (value === undefined) return withoutValue(rows, 'travel-time');
    const reference = numberOf(summary['free-flow-travel-time']) || numberOf(summary['normal-travel-time']);
    const state = (reference && SLOWER_BY.find(([ratio]) => value / reference >= ratio)?.[1]) || WITHOUT_REFERENCE;
    const [minutes, seconds] = [Math.floor(Math.round(value) / 60), Math.round(value) % 60];
    const text = minutes ? `${minutes} min ${seconds} s` : `${seconds} s`;
    return { state, value, text, brief: minutes ? `${Math.round(value / 60)} min` : text };
  },
};

function colouringOf(quantity: Quantity, spread: Spread): Colouring {
  if (quantity.name === byTravelTime.name) return byTravelTime;
  if (quantity.kind === 'word') return byWord(quantity, spread);
  return byNumber(quantity, SCALES[quantity.name.replace(/^forecast-/, '')] ?? scaleAcross(spread));
}

export function colouringsFor(spreads: ReadonlyMap<string, Spread>): Colouring[] {
  const colourings = layer.quantities.flatMap((quantity) => {
    const spread = spreads.get(quantity.name);
    return spread ? [colouringOf(quantity, spread)] : [];
  });
  return colourings.length > 0 ? colourings : [byNumber(layer.quantities[0] as Quantity, SCALES.speed as Scale)];
}

import { HOUR } from '../../base/time.ts';
import type { Layer } from '../layer.ts';
import { QUANTITIES } from './quantities.ts';
import { summarise } from './summarise.ts';

export const layer: Layer = {
  name: 'measurements',
  title: 'Measurements',
  noun: 'site',
  quantities: QUANTITIES,
  summarise,
  // Some counts are hourly, and bear the time at which their hour began.
  staleAfter: 3 * HOUR,
  steadyFor: {
    speed: HOUR,
    flow: HOUR,
    occupancy: HOUR,
    'air-temperature': 6 * HOUR,
    'road-temperature': 6 * HOUR,
    'wind-speed': 6 * HOUR,
  },
};

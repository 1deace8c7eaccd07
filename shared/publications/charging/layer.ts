import type { Layer } from '../layer.ts';

export const layer: Layer = {
  name: 'charging',
  title: 'Charging',
  noun: 'refill point',
  quantities: [
    { name: 'status', title: 'Status', kind: 'word' },
    { name: 'power', title: 'Power', unit: 'W', kind: 'number' },
    { name: 'connectors', title: 'Connectors', kind: 'word' },
  ],
};

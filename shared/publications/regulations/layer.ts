import type { Layer } from '../layer.ts';

export const layer: Layer = {
  name: 'regulations',
  title: 'Regulations and zones',
  noun: 'regulation',
  quantities: [
    { name: 'kind', title: 'Kind', kind: 'word' },
    { name: 'speed-limit', title: 'Speed limit', unit: 'km/h', kind: 'number' },
    { name: 'status', title: 'Status', kind: 'word' },
    { name: 'authority', title: 'Issued by', kind: 'word' },
  ],
};

import type { Layer } from '../layer.ts';

export const layer: Layer = {
  name: 'cameras',
  title: 'Cameras',
  noun: 'camera',
  quantities: [{ name: 'url', title: 'Link', kind: 'word' }],
};

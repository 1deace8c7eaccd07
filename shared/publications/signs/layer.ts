import type { Layer } from '../layer.ts';

export const layer: Layer = {
  name: 'signs',
  title: 'Signs',
  noun: 'sign',
  quantities: [
    // One of working, blank, notWorking and covered.
    { name: 'status', title: 'Status', kind: 'word' },
    { name: 'text', title: 'Text', kind: 'word' },
    { name: 'pictograms', title: 'Pictograms', kind: 'word' },
  ],
};

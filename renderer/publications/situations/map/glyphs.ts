import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { KINDS, type Kind } from '../../../../shared/model/record.ts';
import { KIND_ICONS } from '../symbol.tsx';

function addShape(path: Path2D, shape: Element): void {
  const value = (name: string): number => Number(shape.getAttribute(name));
  const part = new Path2D(shape.getAttribute('d') ?? '');
  if (shape.tagName === 'rect') part.roundRect(value('x'), value('y'), value('width'), value('height'), value('rx'));
  if (shape.tagName === 'circle') part.arc(value('cx'), value('cy'), value('r'), 0, 2 * Math.PI);
  if (shape.tagName === 'line') part.addPath(new Path2D(`M${['x1', 'y1', 'x2', 'y2'].map(value).join(' ')}`));
  path.addPath(part);
}

/** Lucide gives its icons only as components, so each is rendered once and its shapes are read back. */
function glyphOf(kind: Kind): Path2D {
  const holder = document.createElement('div');
  const root = createRoot(holder);
  flushSync(() => root.render(createElement(KIND_ICONS[kind])));
  const path = new Path2D();
  for (const shape of holder.querySelectorAll('svg > *')) addShape(path, shape);
  root.unmount();
  return path;
}

/** Each kind's icon as a path on a square of 24. */
export const GLYPHS = Object.fromEntries(KINDS.map((kind) => [kind, glyphOf(kind)])) as Record<Kind, Path2D>;

import type { LucideIcon } from 'lucide-react';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

function addShape(path: Path2D, shape: Element): void {
  const value = (name: string): number => Number(shape.getAttribute(name));
  const part = new Path2D(shape.getAttribute('d') ?? '');
  if (shape.tagName === 'rect') part.roundRect(value('x'), value('y'), value('width'), value('height'), value('rx'));
  if (shape.tagName === 'circle') part.arc(value('cx'), value('cy'), value('r'), 0, 2 * Math.PI);
  if (shape.tagName === 'line') part.addPath(new Path2D(`M${['x1', 'y1', 'x2', 'y2'].map(value).join(' ')}`));
  path.addPath(part);
}

/** An icon as a path on a square of 24. Lucide gives only components, so this renders one: call it outside a render. */
export function glyphOf(icon: LucideIcon): Path2D {
  const holder = document.createElement('div');
  const root = createRoot(holder);
  flushSync(() => root.render(createElement(icon)));
  const path = new Path2D();
  for (const shape of holder.querySelectorAll('svg > *')) addShape(path, shape);
  root.unmount();
  return path;
}

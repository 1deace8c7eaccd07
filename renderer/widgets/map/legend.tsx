import { List } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { Button } from '../../ui/button.tsx';
import { Popover } from '../../ui/popover.tsx';
import type { MapLayer } from './layer.ts';

/** The chosen layer's legend in brief, and all layers' in full behind a button. */
export function Legend({ layers, chosen }: { layers: MapLayer[]; chosen: MapLayer }): ReactElement {
  const trigger = (
    <Button size="small" variant="ghost" icon={List}>
      Legend
    </Button>
  );
  return (
    <div className="legend">
      <Popover label="Legend" side="top" tabIndex={0} className="stack" trigger={trigger}>
        {[...new Set([chosen, ...layers.toReversed()])].map(({ name, legend }) => (
          <Fragment key={name}>{legend?.full}</Fragment>
        ))}
      </Popover>
      {chosen.legend?.brief}
    </div>
  );
}

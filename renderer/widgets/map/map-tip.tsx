import type { ReactElement, ReactNode } from 'react';
import { formatCount } from '../../ui/format.ts';
import type { MapState } from './map-state.ts';
import type { Pixel } from './viewport.ts';

export const LISTED_IN_TIP = 4;

interface MapTipProps {
  at: Pixel;
  mapState: MapState;
  /** How many the mark stands for. */
  count: number;
  /** A line for each of the first `LISTED_IN_TIP`. */
  children: ReactNode;
}

export function MapTip({ at, mapState: { map, viewport }, count, children }: MapTipProps): ReactElement {
  const corner = map.getPixelBounds().getTopLeft();
  const [x, y] = [at.x + viewport.left - corner.x, at.y + viewport.top - corner.y];
  const [leftward, upward] = [x > map.getSize().x / 2, y > map.getSize().y / 2];
  return (
    <div
      className="map-tip"
      style={{
        left: x,
        top: y,
        translate: `${leftward ? 'calc(-100% - 16px)' : '16px'} ${upward ? 'calc(-100% - 8px)' : '8px'}`,
      }}
      aria-hidden
    >
      {children}
      {count > LISTED_IN_TIP && <span className="muted">and {formatCount(count - LISTED_IN_TIP)} more</span>}
    </div>
  );
}

import type { ReactNode } from 'react';
import type { MapLayer } from '../widgets/map/layer.ts';
import type { TimelineProps } from '../widgets/timeline/timeline.tsx';

/** What a publication type puts into the map view. */
export interface ViewParts {
  loading: boolean;
  layer: MapLayer;
  notices: ReactNode;
  timeline: TimelineProps;
  filters: ReactNode;
  list: ReactNode;
  /** False while nothing is selected. */
  detail: ReactNode;
}

export interface PublicationUi {
  /** Requests the data before the first render. */
  prefetch(): void;
  useViewParts(): ViewParts;
}

import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MapLayer } from '../widgets/map/layer.ts';
import type { ViewTime } from '../widgets/timeline/time-travel.ts';
import type { TimelineProps } from '../widgets/timeline/timeline.tsx';

/** What a publication type puts into the map view. */
export interface ViewParts {
  loading: boolean;
  layer: MapLayer;
  notices: ReactNode;
  /** For the layer switch, which leaves out a layer without one. */
  count: number | undefined;
  timeline: TimelineProps;
  filters: ReactNode;
  list: ReactNode;
  /** False while nothing is selected. */
  detail: ReactNode;
}

/** The chosen layer is listed beside the map. Others may be drawn with it. */
export type LayerRole = 'chosen' | 'drawn' | 'hidden';

export interface PublicationUi {
  name: string;
  title: string;
  icon: LucideIcon;
  /** Requests the data before the first render, which waits briefly for a promise. */
  prefetch(): unknown;
  useViewParts(role: LayerRole, time: ViewTime): ViewParts;
}

import { Fragment, type ReactElement, useEffect } from 'react';
import { preloadLazyComponents } from '../../platform/lazy-component.ts';
import { PUBLICATION_TYPES } from '../../publications/registry.ts';
import type { ViewParts } from '../../publications/type.ts';
import { Split } from '../../ui/split.tsx';
import { LayeredMap } from '../../widgets/map/layered-map.tsx';
import { Timeline } from '../../widgets/timeline/timeline.tsx';
import { TravelBanner } from '../../widgets/timeline/travel-banner.tsx';

/** Minimum widths. In a small window the list shrinks first. */
const MAP_WIDTH = 280;
const DETAIL_WIDTH = 350;

/** Every publication type as a layer on one map, with the filters, list and details of the top one. */
export function MapView(): ReactElement {
  // The registry is constant, so the hooks' order is too.
  const parts = PUBLICATION_TYPES.map((type) => type.useViewParts());
  const { loading, timeline, filters, list, detail } = parts.at(-1) as ViewParts;
  useEffect(() => {
    if (!loading) setTimeout(preloadLazyComponents, 500);
  }, [loading]);

  const mapPane = (
    <div className="pane">
      <LayeredMap
        layers={parts.map(({ layer }) => layer)}
        loading={loading}
        banner={<TravelBanner time={timeline.time} />}
        notices={parts.map(({ layer, notices }) => <Fragment key={layer.name}>{notices}</Fragment>)}
      />
      <Timeline {...timeline} />
    </div>
  );
  const besideList = (
    <Split
      id="situation"
      panes={[
        { id: 'map', minSize: MAP_WIDTH, content: mapPane },
        !!detail && { id: 'detail', size: 390, minSize: DETAIL_WIDTH, content: detail },
      ]}
    />
  );
  return (
    <div className="pane situations" data-mode={timeline.time.mode}>
      {filters}
      <Split
        id="situations"
        panes={[
          { id: 'list', size: 380, minSize: 260, content: list },
          { id: 'rest', minSize: MAP_WIDTH + DETAIL_WIDTH + 1, content: besideList },
        ]}
      />
    </div>
  );
}

import { Fragment, type ReactElement, useEffect } from 'react';
import { useCell } from '../../platform/cell.ts';
import { preloadLazyComponents } from '../../platform/lazy-component.ts';
import { useRoute } from '../../platform/navigation.ts';
import { PUBLICATION_TYPES } from '../../publications/registry.ts';
import type { LayerRole, PublicationUi, ViewParts } from '../../publications/type.ts';
import { Split } from '../../ui/split.tsx';
import { LayeredMap } from '../../widgets/map/layered-map.tsx';
import { useMapOfScope } from '../../widgets/map/map-state.ts';
import { useViewTime } from '../../widgets/timeline/time-travel.ts';
import { Timeline } from '../../widgets/timeline/timeline.tsx';
import { TravelBanner } from '../../widgets/timeline/travel-banner.tsx';
import { keptLayers, LayerSwitch } from './layer-switch.tsx';
import { Player } from './player/player.tsx';
import { ClosedRecording, RecordingBar } from './player/recording-bar.tsx';

/** Minimum widths. In a small window the list shrinks first. */
const MAP_WIDTH = 280;
const DETAIL_WIDTH = 350;

/** Situations and the layers asked for on one map, with the filters and the list of the chosen one. */
export function MapView(): ReactElement {
  const { layer: name, recording } = useRoute('situations');
  const time = useViewTime();
  const kept = useCell(keptLayers);
  const top = PUBLICATION_TYPES.at(-1) as PublicationUi;
  const chosen = PUBLICATION_TYPES.find((type) => type.name === name) ?? top;
  function roleOf(type: PublicationUi): LayerRole {
    if (type === chosen) return 'chosen';
    return type === top || kept.includes(type.name) ? 'drawn' : 'hidden';
  }
  // The registry is constant, so the hooks' order is too.
  const parts = PUBLICATION_TYPES.map((type) => type.useViewParts(roleOf(type), time));
  const { loading, layer, timeline, filters, list } = parts[PUBLICATION_TYPES.indexOf(chosen)] as ViewParts;
  const detail = parts.findLast((part) => part.detail)?.detail;
  useEffect(() => {
    if (!loading) setTimeout(preloadLazyComponents, 500);
  }, [loading]);

  useMapOfScope(recording);
  const { playback } = timeline.time;
  if (playback && !playback.isLoading && !playback.recording) return <ClosedRecording />;

  const mapPane = (
    <div className="pane">
      <LayeredMap
        layers={parts.map(({ layer }) => layer)}
        chosen={layer}
        loading={loading}
        banner={<TravelBanner time={timeline.time} />}
        notices={parts.map(({ layer, notices }) => <Fragment key={layer.name}>{notices}</Fragment>)}
      />
      {playback ? <Player key={recording} playback={playback} {...timeline} /> : <Timeline {...timeline} />}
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
      {playback && <RecordingBar playback={playback} />}
      <LayerSwitch chosen={chosen} counts={parts.map(({ count }) => count)} />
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

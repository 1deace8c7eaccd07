import { type ReactElement, useCallback, useLayoutEffect, useMemo, useState } from 'react';
import { plural } from '../../../ui/format.ts';
import type { LayerContext, MapLayer } from '../../../widgets/map/layer.ts';
import { showArea } from '../../../widgets/map/map-state.ts';
import { LISTED_IN_TIP, MapTip } from '../../../widgets/map/map-tip.tsx';
import { paintArea } from '../../../widgets/map/paint-area.ts';
import { usePointer } from '../../../widgets/map/pointer.ts';
import { anchorOf, type Entry, isPlaced } from '../entries.ts';
import { legendOf, StateDot } from '../legend.tsx';
import { withUnit } from '../values.ts';
import type { ItemsViewModel } from '../view-model.ts';
import { areaOfPlaces, type ItemMark, markAt, marksOf, widthOfLabel, withoutStrays } from './marks.ts';
import { paintLabel, paintMarks, paintShape, shapeAt, shapesOf } from './paint.ts';

/** Items closer together than this share of the world, some 30 m, lie on one spot at any zoom. */
const ONE_SPOT = 1e-6;
/** The car parks of one town stand apart at this zoom. */
const CLOSEST_ZOOM = 14;

interface ItemLayerProps {
  model: ItemsViewModel;
  glyph: Path2D;
  /** Drawn above the others, also when the filter hides it. */
  selected: Entry | undefined;
  onSelect(key: string): void;
}

const isOneSpot = ({ entries, lead: { place: lead } }: ItemMark): boolean =>
  entries.every(({ place }) => Math.abs(place.x - lead.x) + Math.abs(place.y - lead.y) < ONE_SPOT);

const inOrder = (mark: ItemMark | undefined): Entry[] => mark?.entries.toSorted((a, b) => a.rank - b.rank) ?? [];

function ItemLayer(props: ItemLayerProps & LayerContext<ItemMark>): ReactElement {
  const { mapState, canvas, palette, marks, model, glyph, selected, onSelect } = props;
  const { map, viewport } = mapState;
  const { shown, stale, colouring, noun, filter } = model;
  const shapes = useMemo(() => shapesOf(shown, viewport), [shown, viewport]);
  const [hovered, setHovered] = useState<ItemMark>();

  useLayoutEffect(() => {
    const painter = { context: canvas(viewport), palette, glyph, stale };
    if (filter.area) paintArea(painter, viewport, filter.area);
    for (const shape of shapes.toReversed()) if (shape.entry !== selected) paintShape(painter, shape);
    for (const shape of shapesOf(selected ? [selected] : [], viewport)) paintShape(painter, shape, true);
    paintMarks(painter, marks);
    if (!selected || !isPlaced(selected.place)) return;
    const [x, y] = [
      selected.place.x * viewport.world - viewport.left,
      selected.place.y * viewport.world - viewport.top,
    ];
    paintLabel(painter, { x, y, width: widthOfLabel(selected), lead: selected }, true);
  }, [canvas, viewport, palette, glyph, stale, filter.area, shapes, marks, selected]);
  // A hidden layer keeps no pixels.
  useLayoutEffect(() => () => void canvas({ ...viewport, width: 1, height: 1 }), [canvas]);

  usePointer(props.pointer, {
    hover(pixel) {
      const mark = pixel && markAt(marks, pixel);
      setHovered(mark);
      return !!mark;
    },
    /** Zooms in on items that zooming can separate. Those on one spot are selected in turn. */
    click(pixel) {
      const mark = markAt(marks, pixel);
      const spread = mark && !mark.onShape && !isOneSpot(mark) && viewport.zoom < map.getMaxZoom();
      const area = spread && areaOfPlaces(mark.entries.map(({ place }) => place));
      if (area) {
        showArea(map, area, Math.min(map.getMaxZoom(), viewport.zoom + 3));
        return true;
      }
      const stacked = inOrder(mark);
      const next = stacked[stacked.findIndex(({ place }) => place === selected?.place) + 1] ?? stacked[0];
      const chosen = next ?? shapeAt(shapes, pixel)?.entry;
      if (chosen) onSelect(chosen.place.key);
      return !!chosen;
    },
  });

  const inView = marks.reduce((sum, { entries }) => sum + entries.length, 0);
  return (
    <>
      <p className="visually-hidden" data-item-marks={marks.length || undefined}>
        {`${plural(inView, noun)} in and around the part of the map shown. The list holds them all.`}
      </p>
      {hovered && marks.includes(hovered) && (
        <MapTip at={hovered} mapState={mapState} count={hovered.entries.length}>
          {inOrder(hovered)
            .slice(0, LISTED_IN_TIP)
            .map(({ place, state, text, value }) => (
              <div key={place.key} className="row item-tip">
                <StateDot state={state} />
                <span className="truncate">
                  <strong>{text ?? withUnit(value, colouring)}</strong> <span className="muted">{place.name}</span>
                </span>
              </div>
            ))}
        </MapTip>
      )}
    </>
  );
}

export function useItemLayer(props: ItemLayerProps): MapLayer<ItemMark> {
  const { style, shown, all, colouring, loading } = props.model;
  const occurring = useMemo(() => new Set(all.map(({ state }) => state)), [all]);
  return {
    name: style.layer.name,
    marksIn: useCallback((viewport) => marksOf(shown, viewport), [shown]),
    areaOf: useCallback(
      (ids) =>
        areaOfPlaces(
          withoutStrays(shown.map(({ place }) => place).filter(({ supplierId }) => ids?.includes(supplierId) ?? true)),
        ),
      [shown],
    ),
    closestZoom: CLOSEST_ZOOM,
    selectedAt: props.selected && anchorOf(props.selected.place),
    render: (context) => !loading && <ItemLayer {...props} {...context} />,
    legend: loading ? undefined : legendOf(style.layer.title, colouring, occurring),
  };
}

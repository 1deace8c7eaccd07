import type L from 'leaflet';
import { type ReactElement, useEffect, useEffectEvent } from 'react';
import { isSamePoint, type Point, rounded } from '../../../../shared/locations/geometry.ts';
import type { Zone } from '../../../../shared/locations/zone.ts';
import { MAX_ZONE_POINTS } from '../../../../shared/publications/situations/filter/filter.ts';
import { createCell, useCell } from '../../../platform/cell.ts';
import { Button } from '../../../ui/button.tsx';
import { Select } from '../../../ui/fields.tsx';

export type ZoneKind = 'area' | 'corridor';

const WIDTHS = [250, 500, 1000, 2000, 5000].map((metres) => ({
  value: String(metres),
  label: `${metres < 1000 ? `${metres} m` : `${metres / 1000} km`} each side`,
}));

/** The zone that the user is drawing, and who waits for it. */
export const drawing = createCell<{ zone: Zone; onDone(zone: Zone): void } | undefined>(undefined);

export function drawZone(kind: ZoneKind, onDone: (zone: Zone) => void): void {
  drawing.set({ zone: { points: [], metres: kind === 'corridor' ? 1000 : undefined }, onDone });
}

function changeZone(change: (zone: Zone) => Partial<Zone>): void {
  const current = drawing.get();
  if (current) drawing.set({ ...current, zone: { ...current.zone, ...change(current.zone) } });
}

export const addPoint = (point: Point): void =>
  changeZone(({ points }) =>
    points.length >= MAX_ZONE_POINTS || isSamePoint(point, points.at(-1)) ? {} : { points: [...points, point] },
  );
const undo = (): void => changeZone(({ points }) => ({ points: points.slice(0, -1) }));
const cancel = (): void => drawing.set(undefined);
const isWhole = ({ points, metres }: Zone): boolean => points.length >= (metres ? 2 : 3);

function finish(): void {
  const current = drawing.get();
  if (!current || !isWhole(current.zone)) return;
  cancel();
  current.onDone(current.zone);
}

/** Without a pointer, the arrows move the map under this cross. */
export function DrawingCross({ map }: { map: L.Map }): ReactElement {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { lng, lat } = map.getCenter();
    const onMap = { ' ': () => addPoint(rounded(lng, lat)), Backspace: undo, Enter: finish };
    const actions: Record<string, () => void> = { Escape: cancel, ...(event.target === map.getContainer() && onMap) };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  });
  useEffect(() => {
    // The popover or dialog that started the drawing gives the focus back first.
    const timer = setTimeout(() => map.getContainer().focus(), 50);
    map.doubleClickZoom.disable();
    document.addEventListener('keydown', onKeyDown);
    return () => {
      clearTimeout(timer);
      map.doubleClickZoom.enable();
      document.removeEventListener('keydown', onKeyDown);
    };
  }, [map]);
  return <span className="drawing-cross" />;
}

export function DrawingBar(): ReactElement | null {
  const zone = useCell(drawing)?.zone;
  if (!zone) return null;
  return (
    <fieldset className="drawing-bar row wrap" aria-label="Drawing">
      <p className="fill">
        <strong>{zone.metres ? 'Click along the road.' : 'Click the corners of the area.'}</strong>{' '}
        <span className="muted">Or move with the arrows, and press Space.</span>
      </p>
      {zone.metres && (
        <Select
          aria-label="Width"
          value={String(zone.metres)}
          options={WIDTHS}
          onChange={(metres) => changeZone(() => ({ metres: Number(metres) }))}
        />
      )}
      <Button size="small" disabled={zone.points.length === 0} onClick={undo}>
        Undo
      </Button>
      <Button size="small" onClick={cancel}>
        Cancel
      </Button>
      <Button size="small" variant="primary" disabled={!isWhole(zone)} onClick={finish}>
        Done
      </Button>
    </fieldset>
  );
}

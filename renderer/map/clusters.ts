import type { Entry } from '../../shared/filter/match.ts';
import { isUrgent, priorityOf } from '../../shared/filter/order.ts';
import { type Frame, type Pixel, pixelOf } from './frame.ts';

const CELL = 24;
/** Records closer together than this, in degrees, lie on one spot at any zoom. */
const ONE_SPOT = 0.0002;

/** One mark on the map. */
export interface Cluster extends Pixel {
  entries: Entry[];
  /** The one that matters most. */
  lead: Entry;
  /** Shown as the lead's symbol: it is urgent, or all the records lie on one spot. */
  asSymbol: boolean;
}

interface Cell extends Cluster {
  priority: number;
}

/** The grid is fixed to the world, not to the frame, so that the marks stay as they are when the map is dragged. */
function cellsOf(entries: readonly Entry[], frame: Frame): Cell[] {
  const [west, south, east, north] = frame.area;
  const [shiftX, shiftY, columns] = [
    (frame.left % CELL) + CELL,
    (frame.top % CELL) + CELL,
    Math.ceil(frame.width / CELL) + 4,
  ];
  const cells = new Map<number, Cell>();
  for (const entry of entries) {
    const { anchor } = entry.row.summary;
    if (!anchor || anchor[0] < west || anchor[0] > east || anchor[1] < south || anchor[1] > north) continue;
    const { x, y } = pixelOf(frame, anchor);
    const key =
      2 * (Math.floor((y + shiftY) / CELL) * columns + Math.floor((x + shiftX) / CELL)) + Number(isUrgent(entry));
    const priority = priorityOf(entry);
    const cell = cells.get(key);
    if (!cell) cells.set(key, { x, y, entries: [entry], lead: entry, priority, asSymbol: isUrgent(entry) });
    else {
      cell.entries.push(entry);
      if (priority > cell.priority) Object.assign(cell, { x, y, lead: entry, priority });
    }
  }
  return [...cells.values()];
}

export function isOneSpot({ entries, lead }: Cluster): boolean {
  const [longitude = 0, latitude = 0] = lead.row.summary.anchor ?? [];
  return entries.every(
    ({
      row: {
        summary: { anchor = [0, 0] },
      },
    }) => Math.abs(anchor[0] - longitude) + Math.abs(anchor[1] - latitude) < ONE_SPOT,
  );
}

/** The fuller the map, the farther apart its marks. */
const spacingFor = (records: number): number => (records < 150 ? 27 : records < 3000 ? 44 : 58);

/**
 * The marks for a frame, those that matter most first. Urgent records are never swallowed by a cluster of others.
 * It takes one pass over the records, where building a spatial index anew for each filter would take ten times as long.
 */
export function clustersOf(entries: readonly Entry[], frame: Frame): Cluster[] {
  const cells = cellsOf(entries, frame).sort(
    (a, b) => b.priority - a.priority || b.entries.length - a.entries.length || a.lead.row.key - b.lead.row.key,
  );
  const spacing = spacingFor(cells.reduce((sum, cell) => sum + cell.entries.length, 0));
  const clusters: Cluster[] = [];
  for (const cell of cells) {
    const host = clusters.find(
      (other) => other.asSymbol === cell.asSymbol && (other.x - cell.x) ** 2 + (other.y - cell.y) ** 2 < spacing ** 2,
    );
    if (host) host.entries = host.entries.concat(cell.entries);
    else clusters.push(cell);
  }
  return clusters.map((cluster) => ({ ...cluster, asSymbol: cluster.asSymbol || isOneSpot(cluster) }));
}

export const radiusOf = ({ asSymbol, entries }: Cluster): number =>
  asSymbol ? 13 : 12 + 2.6 * Math.log10(entries.length);

export const clusterAt = (clusters: Cluster[], { x, y }: Pixel): Cluster | undefined =>
  clusters.find((cluster) => Math.hypot(cluster.x - x, cluster.y - y) <= radiusOf(cluster) + 2);

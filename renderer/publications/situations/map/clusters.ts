import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import { type Frame, type Pixel, worldX, worldY } from '../../../widgets/map/viewport.ts';

const CELL = 24;
/** Records closer together than this, in degrees, lie on one spot at any zoom. */
const ONE_SPOT = 0.0002;
/** With urgent records in more cells than this, their symbols would be all that the map shows. */
const MOST_URGENT_CELLS = 80;
const URGENT_ROOM = 30;

/** One mark on the map. */
export interface Cluster extends Pixel {
  entries: Entry[];
  /** The one that matters most. */
  lead: Entry;
  /** Shown as the lead's symbol: it is urgent, or all the records lie on one spot. */
  asSymbol: boolean;
}

interface Cell extends Pixel, Pick<Cluster, 'entries' | 'lead'> {
  priority: number;
  urgent: boolean;
}

/** The grid is fixed to the world, not to the frame, so that the marks stay as they are when the map is dragged. */
function cellsOf(entries: readonly Entry[], frame: Frame): Cell[] {
  const [west, south, east, north] = frame.area;
  const [shiftX, shiftY] = [(frame.left % CELL) + CELL, (frame.top % CELL) + CELL];
  const columns = Math.ceil(frame.width / CELL) + 4;
  const cells = new Map<number, Cell>();
  for (const entry of entries) {
    const { longitude, latitude, urgent, priority } = entry;
    if (!(longitude >= west && longitude <= east && latitude >= south && latitude <= north)) continue;
    const x = worldX(longitude) * frame.world - frame.left;
    const y = worldY(latitude) * frame.world - frame.top;
    const key = 2 * (Math.floor((y + shiftY) / CELL) * columns + Math.floor((x + shiftX) / CELL)) + Number(urgent);
    const cell = cells.get(key);
    if (!cell) cells.set(key, { x, y, entries: [entry], lead: entry, priority, urgent });
    else {
      cell.entries.push(entry);
      if (priority > cell.priority) Object.assign(cell, { x, y, lead: entry, priority });
    }
  }
  return [...cells.values()];
}

export const isOneSpot = ({ entries, lead }: Pick<Cluster, 'entries' | 'lead'>): boolean =>
  entries.every(
    ({ longitude, latitude }) => Math.abs(longitude - lead.longitude) + Math.abs(latitude - lead.latitude) < ONE_SPOT,
  );

/** The fuller the map, the farther apart its marks. */
function spacingFor(records: number): number {
  if (records < 150) return 30;
  return records < 3000 ? 46 : 58;
}

/** Each cell joins the first before it that lies near enough. */
function merged(cells: Cell[], spacing: number): Cell[] {
  const hosts: Cell[] = [];
  for (const cell of cells) {
    const host = hosts.find((other) => (other.x - cell.x) ** 2 + (other.y - cell.y) ** 2 < spacing ** 2);
    if (host) host.entries = host.entries.concat(cell.entries);
    else hosts.push(cell);
  }
  return hosts;
}

export const radiusOf = ({ asSymbol, entries }: Cluster): number =>
  asSymbol ? 13 : 12 + 2.6 * Math.log10(entries.length);

/** An accident and the closure that it causes share a place. The lesser mark steps aside, so that both can be seen. */
function besideUrgent(mark: Cell, urgent: Pixel[]): Cell {
  const other = urgent.find(({ x, y }) => Math.hypot(mark.x - x, mark.y - y) < URGENT_ROOM);
  if (!other) return mark;
  const isOnTop = Math.hypot(mark.x - other.x, mark.y - other.y) < 2;
  const angle = isOnTop ? Math.PI / 5 : Math.atan2(mark.y - other.y, mark.x - other.x);
  return { ...mark, x: other.x + URGENT_ROOM * Math.cos(angle), y: other.y + URGENT_ROOM * Math.sin(angle) };
}

/**
 * The marks for a frame, those that matter most first. Urgent records keep symbols of their own.
 * It takes one pass over the records, so a new filter needs no new spatial index.
 */
export function clustersOf(entries: readonly Entry[], frame: Frame): Cluster[] {
  const cells = cellsOf(entries, frame).sort(
    (a, b) => b.priority - a.priority || b.entries.length - a.entries.length || a.lead.row.key - b.lead.row.key,
  );
  const spacing = spacingFor(cells.reduce((sum, cell) => sum + cell.entries.length, 0));
  const hasRoom = cells.filter(({ urgent }) => urgent).length <= MOST_URGENT_CELLS;
  const { apart = [], together = [] } = Object.groupBy(cells, ({ urgent }) =>
    urgent && hasRoom ? 'apart' : 'together',
  );
  const urgent = merged(apart, spacingFor(0)).map((cell) => ({ ...cell, asSymbol: true }));
  const others = merged(
    together.map((cell) => besideUrgent(cell, urgent)),
    spacing,
  );
  return [...urgent, ...others.map((cell) => ({ ...cell, asSymbol: isOneSpot(cell) }))];
}

export const clusterAt = (clusters: Cluster[], { x, y }: Pixel): Cluster | undefined =>
  clusters.find((cluster) => Math.hypot(cluster.x - x, cluster.y - y) <= radiusOf(cluster) + 2);

import type { Entry } from '../../../../shared/publications/situations/filter/entry.ts';
import type { Mark } from '../../../widgets/map/layer.ts';
import { type Pixel, type Viewport, worldX, worldY } from '../../../widgets/map/viewport.ts';

export const SYMBOL_RADIUS = 13;
const CELL = 24;
/** Records closer together than this, in degrees, lie on one spot at any zoom. */
const ONE_SPOT = 0.0002;
/** With urgent records in more cells than this, their symbols would be all that the map shows. */
const MAX_URGENT_CELLS = 80;
const URGENT_CLEARANCE = 30;

/** One mark on the map. */
export interface Cluster extends Mark {
  entries: Entry[];
  /** The entry with the highest priority. */
  lead: Entry;
  /** Shown as the lead's symbol: it is urgent, or all the records lie on one spot. */
  asSymbol: boolean;
}

interface Cell extends Pixel, Pick<Cluster, 'entries' | 'lead'> {
  priority: number;
  urgent: boolean;
}

/** The grid is fixed to the world, not to the viewport, so that the marks stay as they are when the map is dragged. */
function cellsOf(entries: readonly Entry[], viewport: Viewport): Cell[] {
  const [west, south, east, north] = viewport.area;
  const [shiftX, shiftY] = [(viewport.left % CELL) + CELL, (viewport.top % CELL) + CELL];
  const columns = Math.ceil(viewport.width / CELL) + 4;
  const cells = new Map<number, Cell>();
  for (const entry of entries) {
    const { longitude, latitude, urgent, priority } = entry;
    if (!(longitude >= west && longitude <= east && latitude >= south && latitude <= north)) continue;
    const x = worldX(longitude) * viewport.world - viewport.left;
    const y = worldY(latitude) * viewport.world - viewport.top;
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

/** Merges each cell into the first earlier one within `spacing`. */
function merged(cells: Cell[], spacing: number): Cell[] {
  const groups: Cell[] = [];
  for (const cell of cells) {
    const group = groups.find((other) => (other.x - cell.x) ** 2 + (other.y - cell.y) ** 2 < spacing ** 2);
    if (group) group.entries = group.entries.concat(cell.entries);
    else groups.push(cell);
  }
  return groups;
}

const toCluster = (cell: Cell, asSymbol: boolean): Cluster => ({
  ...cell,
  asSymbol,
  radius: asSymbol ? SYMBOL_RADIUS : 12 + 2.6 * Math.log10(cell.entries.length),
});

/** An accident and the closure that it causes share a place. The less important mark is moved aside, so that both can be seen. */
function besideUrgent(mark: Cell, urgent: Pixel[]): Cell {
  const other = urgent.find(({ x, y }) => Math.hypot(mark.x - x, mark.y - y) < URGENT_CLEARANCE);
  if (!other) return mark;
  const isOnTop = Math.hypot(mark.x - other.x, mark.y - other.y) < 2;
  const angle = isOnTop ? Math.PI / 5 : Math.atan2(mark.y - other.y, mark.x - other.x);
  return { ...mark, x: other.x + URGENT_CLEARANCE * Math.cos(angle), y: other.y + URGENT_CLEARANCE * Math.sin(angle) };
}

/**
 * The marks for a viewport, highest priority first. Urgent records keep symbols of their own.
 * It takes one pass over the records, so a new filter needs no new spatial index.
 */
export function clustersOf(entries: readonly Entry[], viewport: Viewport): Cluster[] {
  const cells = cellsOf(entries, viewport).sort(
    (a, b) => b.priority - a.priority || b.entries.length - a.entries.length || a.lead.row.key - b.lead.row.key,
  );
  const spacing = spacingFor(cells.reduce((sum, cell) => sum + cell.entries.length, 0));
  const hasRoom = cells.filter(({ urgent }) => urgent).length <= MAX_URGENT_CELLS;
  const { apart = [], together = [] } = Object.groupBy(cells, ({ urgent }) =>
    urgent && hasRoom ? 'apart' : 'together',
  );
  const urgent = merged(apart, spacingFor(0)).map((cell) => toCluster(cell, true));
  const others = merged(
    together.map((cell) => besideUrgent(cell, urgent)),
    spacing,
  );
  return [...urgent, ...others.map((cell) => toCluster(cell, isOneSpot(cell)))];
}

export const clusterAt = (clusters: Cluster[], { x, y }: Pixel): Cluster | undefined =>
  clusters.find((cluster) => Math.hypot(cluster.x - x, cluster.y - y) <= cluster.radius + 2);

import type { CheckedMessage } from './checked-message.ts';
import { checkAgainstTable, rowsFor, type Table } from './joined-rules.ts';

interface CheckedTable extends Table {
  layer: string;
  creator: string | null;
}

/** Shorter ids, such as "P1", are used by many publishers. */
export const DISTINCTIVE_ID = 6;

const joinTables = (tables: Table[]): Table | undefined =>
  tables.length > 1
    ? { rows: new Map(tables.flatMap(({ rows }) => [...rows])), names: tables.flatMap(({ names }) => names) }
    : tables[0];

/** The tables among messages that are checked together without a store. They may be several publishers'. */
export class CheckedTables {
  readonly #tables: CheckedTable[] = [];

  /** Notes a message's tables, and checks its statuses against its own or else against those that belong to them. */
  check({ carried, log, assessment: { creator } }: CheckedMessage): void {
    const own = carried.groups.flatMap(({ layer, side, items }): CheckedTable[] => {
      if (side !== 'descriptions') return [];
      return [{ layer, creator, rows: new Map(items.map((row) => [row.key, row])), names: carried.tables.held }];
    });
    for (const group of carried.groups.filter(({ side }) => side !== 'descriptions')) {
      const named = new Set(group.items.map(({ terms }) => terms.table));
      const belongs = (table: CheckedTable): boolean => {
        const isSameCreator = creator !== null && table.creator === creator;
        const isTelling = ({ id }: { id: string }): boolean => isSameCreator || id.length >= DISTINCTIVE_ID;
        return (
          table.names.some((name) => named.has(name.id) && isTelling(name)) ||
          rowsFor(group.items, table).values().some(isTelling)
        );
      };
      const isOfLayer = ({ layer }: CheckedTable): boolean => layer === group.layer;
      const tables = own.some(isOfLayer) ? own.filter(isOfLayer) : this.#tables.filter(isOfLayer).filter(belongs);
      checkAgainstTable(log, group, carried.tables.referred, joinTables(tables));
    }
    this.#tables.push(...own);
  }
}

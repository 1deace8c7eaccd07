import type { Spot } from '../../shared/document/positions.ts';
import type { CheckedItem, TableName, TableNames } from '../../shared/publications/items/terms.ts';
import { Pairing } from '../../shared/publications/join.ts';
import { RULES } from '../../shared/rules/registry.ts';
import type { FindingLog } from './finding-log.ts';

/** The rows of one layer that statuses are checked against, by key. */
export interface Table {
  rows: Map<string, CheckedItem>;
  /** Empty where the tables have no ids. */
  names: TableName[];
}

type Located = CheckedItem & { spot: Spot };

const JOINED_RULES = RULES.filter((rule) => rule.joined);

/** The row of each status that has one, by the status's key. */
export function rowsFor(statuses: Located[], { rows }: Table): Map<string, CheckedItem> {
  const found = new Map<string, CheckedItem>();
  const pending = new Map<string, Located>();
  for (const status of statuses) {
    const row = rows.get(status.key);
    if (row) found.set(status.key, row);
    else pending.set(status.key, status);
  }
  if (!pending.size) return found;
  const pairing = new Pairing<CheckedItem, CheckedItem>(new Map([...found, ...pending]));
  for (const row of rows.values()) pairing.take(row);
  for (const [row, status] of pairing.rest()) if (row && status) found.set(status.key, row);
  return found;
}

/** Runs the rules that compare statuses with their table. A status that names another table is not this one's fault. */
export function checkAgainstTable(
  log: FindingLog,
  { layer, items }: { layer: string; items: Located[] },
  referred: TableNames['referred'],
  table: Table | undefined,
): void {
  const rows = table && rowsFor(items, table);
  const known = new Set<string | undefined>([undefined, ...(table?.names.map(({ id }) => id) ?? [])]);
  for (const { key, terms } of items) if (rows?.has(key)) known.add(terms.table);
  for (const status of items) {
    const row = rows?.get(status.key);
    const hasTable = Boolean(rows) && known.has(status.terms.table);
    for (const rule of JOINED_RULES) {
      // Without its table, a status is compared with a row that says nothing.
      const notice = rule.joined?.(status, row ?? (hasTable ? undefined : { ...status, terms: {} }));
      if (notice) log.notice(rule.id, { group: layer, ...notice, at: status.spot });
    }
  }
  for (const reference of referred) {
    const held = table?.names.findLast(({ id }) => id === reference.id);
    for (const rule of held ? RULES : []) {
      const notice = held && rule.tableReference?.(reference, held);
      if (notice) log.notice(rule.id, { ...notice, at: reference.spot });
    }
  }
}

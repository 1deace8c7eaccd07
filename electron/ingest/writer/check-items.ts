import type { CheckedItem } from '../../../shared/publications/items/terms.ts';
import { RULES } from '../../../shared/rules/registry.ts';
import type { CarriedGroup } from '../../checking/carried-items.ts';
import { checkAgainstTable, type Table } from '../../checking/joined-rules.ts';
import type { Database } from '../../storage/database/database.ts';
import { readSources, type SourceName } from '../../storage/items/sources.ts';
import { noteReadings } from '../../storage/items/standstills.ts';
import type { DeliveryPart } from './apply.ts';
import type { AppliedLayer } from './apply-items.ts';

const UNCHANGED_RULES = RULES.filter((rule) => rule.unchanged);
/** Up to so many statuses, their rows are looked up by id. For more, the whole table is read. */
const FEW_STATUSES = 2000;

function storedTable(database: Database, { supplierId, layer }: SourceName, items: CheckedItem[]): Table | undefined {
  const sources = readSources(database, { supplierId, layer }).filter(
    ({ side, state }) => side === 'descriptions' && !state.isRemoved,
  );
  if (!sources.length) return undefined;
  const ids = items.length <= FEW_STATUSES ? [JSON.stringify(items.map(({ id }) => id))] : [];
  const sql = `SELECT '[' || group_concat('{"key":' || json_quote(key) || ',"id":' || json_quote(id) || ',"terms":' || terms || '}') || ']'
    FROM items WHERE source_id = ? AND ${ids.length ? '+until IS NULL AND id IN (SELECT value FROM json_each(?))' : 'until IS NULL'}`;
  const rows = new Map<string, CheckedItem>();
  for (const { id } of sources)
    for (const row of database.json<CheckedItem[]>(sql, id, ...ids) ?? []) rows.set(row.key, row);
  return { rows, names: sources.flatMap(({ state }) => state.tables ?? []) };
}

/** Runs the rules that compare a message's statuses with the supplier's tables and earlier readings. */
export function checkStatuses(
  database: Database,
  part: DeliveryPart,
  group: CarriedGroup,
  { name, sourceId, timing: { effect } }: AppliedLayer,
): void {
  const { log, carried, message } = part;
  checkAgainstTable(log, group, carried.tables.referred, storedTable(database, name, group.items));
  if (effect === 'none') return;
  const publishedAt = message.publicationTime ?? message.receivedAt;
  const isSnapshot = effect === 'snapshot' && !message.arrival.page;
  noteReadings(database, sourceId, { items: group.items, isSnapshot, publishedAt }, (item, standstill) => {
    for (const rule of UNCHANGED_RULES) {
      const notice = rule.unchanged?.(item, standstill);
      if (notice) log.notice(rule.id, { group: group.layer, ...notice, at: item.spot });
    }
  });
}

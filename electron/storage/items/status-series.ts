import type { Time } from '../../../shared/base/time.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
import type { Status } from '../../../shared/publications/layer.ts';
import type { Database } from '../database/database.ts';
import type { SeriesQuery } from '../item-reader.ts';
import { BRIEF, ITEMS } from './read.ts';
import { readSources } from './sources.ts';

const historyBy = (column: string): string => `
  SELECT ${BRIEF} AS brief, coalesce(
    (SELECT published_at FROM item_deliveries WHERE source_id = ?1 AND item_deliveries.message_id = since), updated_at) AS at
  FROM ${ITEMS} WHERE source_id = ?1 AND ${column} = ?2 ORDER BY revision`;

/** The values of an item's statuses, one set for each change. Of two for one time, the last received counts. */
export function statusSeries(database: Database, query: SeriesQuery): (ItemValue & { time: Time })[] {
  const { from = -Number.MAX_VALUE, to = Number.MAX_VALUE } = query;
  const changes = new Map<string, (ItemValue & { time: Time })[]>();
  for (const source of readSources(database, query).filter(({ side }) => side === 'statuses')) {
    const select = (column: string): { brief: string; at: Time | null }[] =>
      database.all(historyBy(column), source.id, query.id);
    const byKey = select('key');
    for (const { brief, at } of byKey.length ? byKey : select('id')) {
      const { key, index, values, time: stated }: Status = JSON.parse(brief);
      const time = stated ?? at;
      if (time !== null)
        changes.set(
          `${time} ${key}`,
          values.map((value) => ({ index, time, ...value })),
        );
    }
  }
  return [...changes.values()]
    .flat()
    .filter(({ time, quantity }) => time >= from && time <= to && quantity === (query.quantity ?? quantity));
}

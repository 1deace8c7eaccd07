import { bearingFromCity } from '../../../locations/cities.ts';
import type { RecordSummary } from '../../../model/record.ts';

/** Where a record is, in words. Many suppliers send only coordinates, and then the nearest city is named. */
export function placeOf({ where, road, anchor }: RecordSummary): string | undefined {
  const bearing = anchor && !road ? bearingFromCity(anchor) : undefined;
  return bearing && where ? `${bearing} · ${where}` : (bearing ?? where);
}

import { useMemo } from 'react';
import type { RecordSummary } from '../../../shared/model/record.ts';
import { bearingFromCity, useCities } from '../../widgets/map/cities.ts';

/** Where a record is, in words. Many suppliers send only coordinates, and then the nearest city is named. */
export function usePlace({ where, road, anchor }: RecordSummary): string | undefined {
  const cities = useCities();
  const bearing = useMemo(
    () => (cities && anchor && !road ? bearingFromCity(cities, anchor) : undefined),
    [cities, anchor, road],
  );
  if (!bearing) return where;
  return where ? `${bearing} · ${where}` : bearing;
}

import type { SupplierOverview } from '../../shared/model/overview.ts';
import { routeTo } from '../../shared/route.ts';
import type { AlertDraft } from './alert.ts';

const isTroubled = ({ health }: SupplierOverview): boolean => health === 'failing' || health === 'stale';

/**
 * Gives one alert for each spell of trouble. A supplier that is out of sync only because the app was not running is
 * no news, so going stale counts once it has been seen to work.
 */
export function createSupplierAlerts(
  atStart: SupplierOverview[],
): (overviews: SupplierOverview[]) => Map<string, AlertDraft> {
  const told = new Set(atStart.filter(({ health }) => health === 'failing').map(({ supplier }) => supplier.id));
  const seenWorking = new Set(atStart.filter(({ health }) => health === 'ok').map(({ supplier }) => supplier.id));
  return (overviews) => {
    const drafts = new Map<string, AlertDraft>();
    for (const overview of overviews) {
      const { supplier, health, problem } = overview;
      if (health === 'ok') {
        seenWorking.add(supplier.id);
        told.delete(supplier.id);
      }
      if (!isTroubled(overview) || told.has(supplier.id)) continue;
      if (health === 'stale' && !seenWorking.has(supplier.id)) continue;
      told.add(supplier.id);
      drafts.set(supplier.id, {
        cause: health === 'failing' ? 'supplier-failing' : 'supplier-stale',
        title: `${supplier.name} is ${health === 'failing' ? 'failing' : 'out of sync'}`,
        body: problem ?? 'Its records may be stale.',
        hash: routeTo('suppliers', { supplier: supplier.id }),
      });
    }
    return drafts;
  };
}

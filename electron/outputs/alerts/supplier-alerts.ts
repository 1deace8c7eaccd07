import { counted } from '../../../shared/base/wording.ts';
import { routeTo } from '../../../shared/contract/route.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { stateOfDoubt } from '../../../shared/reports/health/state-of-doubt.ts';
import type { AlertDraft } from './alert.ts';

/** Failing and being out of sync are one spell of trouble with the connection. */
const CONNECTION = 'out-of-sync';

type Words = Omit<AlertDraft, 'hash'>;

/** What is wrong with a supplier, by the id of each trouble. */
function troublesOf({ supplier: { name }, health, problem, doubts }: SupplierOverview): Map<string, Words> {
  const troubles = new Map<string, Words>();
  if (health === 'failing') {
    troubles.set(CONNECTION, { cause: 'supplier-failing', title: `${name} is failing`, body: problem ?? '' });
  }
  for (const doubt of doubts) {
    const title = `${name} is ${stateOfDoubt({ doubts: [doubt] }).toLowerCase()}`;
    if (!troubles.has(doubt.id)) troubles.set(doubt.id, { cause: 'supplier-stale', title, body: doubt.message });
  }
  return troubles;
}

const recovery = ({ supplier, liveRecords }: SupplierOverview): Words => ({
  cause: 'supplier-recovered',
  title: `${supplier.name} is working again`,
  body: `It has ${counted(liveRecords, 'live record')}, and there is no reason to doubt them.`,
});

/**
 * Gives one alert for each trouble in a spell, and one when the spell is over. A supplier that is out of sync only
 * because the app was not running is no news, so that counts once it has been seen in sync.
 */
export function createSupplierAlerts(
  atStart: SupplierOverview[],
): (overviews: SupplierOverview[]) => Map<string, AlertDraft> {
  const told = new Map<string, Set<string>>();
  const seenInSync = new Set<string>();

  function newsOf(overview: SupplierOverview): Words | undefined {
    const { supplier, health, acceptedDoubts } = overview;
    if (health !== 'ok' && health !== 'stale' && health !== 'failing') return undefined;
    const troubles = troublesOf(overview);
    const before = told.get(supplier.id) ?? new Set();
    if (!troubles.has(CONNECTION)) seenInSync.add(supplier.id);
    else if (health === 'stale' && !seenInSync.has(supplier.id) && !before.has(CONNECTION)) troubles.delete(CONNECTION);
    if (troubles.size > 0 || health === 'ok') told.set(supplier.id, new Set(troubles.keys()));
    if (health !== 'ok') return [...troubles].find(([id]) => !before.has(id))?.[1];
    // What the user has accepted is not over.
    return before.size > 0 && !acceptedDoubts.some(({ id }) => before.has(id)) ? recovery(overview) : undefined;
  }

  for (const overview of atStart) newsOf(overview);
  return (overviews) => {
    const drafts = new Map<string, AlertDraft>();
    for (const overview of overviews) {
      const { id } = overview.supplier;
      const news = newsOf(overview);
      if (news) drafts.set(id, { ...news, hash: routeTo('suppliers', { supplier: id }) });
    }
    return drafts;
  };
}

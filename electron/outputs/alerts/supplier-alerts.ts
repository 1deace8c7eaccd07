import { counted } from '../../../shared/base/wording.ts';
import { routeTo } from '../../../shared/contract/route.ts';
import { type SupplierOverview, stateOfDoubt } from '../../../shared/model/overview.ts';
import type { Alert, AlertDraft } from './alert.ts';

/** Failing and being out of sync count as the same problem. A further address has its name after this. */
const CONNECTION = 'out-of-sync';

type AlertText = Omit<AlertDraft, 'hash'>;

/** What is wrong with a supplier, by problem id. */
function problemsOf({
  supplier: { name },
  health,
  addresses,
  problem,
  doubts,
}: SupplierOverview): Map<string, AlertText> {
  const problems = new Map<string, AlertText>();
  if (health === 'failing') {
    for (const address of addresses.filter((one) => one.health === 'failing')) {
      const id = address.name === null ? CONNECTION : `${CONNECTION} ${address.name}`;
      problems.set(id, { cause: 'supplier-failing', title: `${name} is failing`, body: problem ?? '' });
    }
  }
  for (const doubt of doubts) {
    const title = `${name} is ${stateOfDoubt({ doubts: [doubt] }).toLowerCase()}`;
    if (!problems.has(doubt.id)) problems.set(doubt.id, { cause: 'supplier-stale', title, body: doubt.message });
  }
  return problems;
}

const recoveryAlert = ({ supplier, liveRecords }: SupplierOverview): AlertText => ({
  cause: 'supplier-recovered',
  title: `${supplier.name} is working again`,
  body: liveRecords
    ? `It has ${counted(liveRecords, 'live record')}, and there is no reason to doubt them.`
    : 'There is no reason to doubt what it delivers.',
});

/** Whether an alert tells of a supplier's problem that is over. After a restart a failure is over only with a success. */
export function isResolved({ cause, hash, at, clearedAt }: Alert, overviews: SupplierOverview[]): boolean {
  if (clearedAt !== undefined || (cause !== 'supplier-failing' && cause !== 'supplier-stale')) return false;
  const overview = overviews.find(({ supplier }) => routeTo('suppliers', { supplier: supplier.id }) === hash);
  if (!overview) return true;
  return overview.health === 'ok' && (cause === 'supplier-stale' || (overview.lastSuccess ?? 0) > at);
}

/**
 * Raises one alert for each new problem, and one when all are resolved. A supplier that is out of sync only
 * because the app was not running raises none, so that counts only once it has been seen in sync.
 */
export function createSupplierAlerts(
  atStart: SupplierOverview[],
): (overviews: SupplierOverview[]) => Map<string, AlertDraft> {
  const alertedProblems = new Map<string, Set<string>>();
  const seenInSync = new Set<string>();

  function nextAlertOf(overview: SupplierOverview): AlertText | undefined {
    const { supplier, health, acceptedDoubts } = overview;
    if (health !== 'ok' && health !== 'stale' && health !== 'failing') return undefined;
    const problems = problemsOf(overview);
    const before = alertedProblems.get(supplier.id) ?? new Set();
    const ofConnection = [...problems.keys()].filter((id) => id.startsWith(CONNECTION));
    if (ofConnection.length === 0) seenInSync.add(supplier.id);
    else if (health === 'stale' && !seenInSync.has(supplier.id))
      for (const id of ofConnection) if (!before.has(id)) problems.delete(id);
    if (problems.size > 0 || health === 'ok') alertedProblems.set(supplier.id, new Set(problems.keys()));
    if (health !== 'ok') return [...problems].find(([id]) => !before.has(id))?.[1];
    // A doubt that the user has accepted is not a recovery.
    return before.size > 0 && !acceptedDoubts.some(({ id }) => before.has(id)) ? recoveryAlert(overview) : undefined;
  }

  for (const overview of atStart) nextAlertOf(overview);
  return (overviews) => {
    const drafts = new Map<string, AlertDraft>();
    for (const overview of overviews) {
      const { id } = overview.supplier;
      const alert = nextAlertOf(overview);
      if (alert) drafts.set(id, { ...alert, hash: routeTo('suppliers', { supplier: id }) });
    }
    return drafts;
  };
}

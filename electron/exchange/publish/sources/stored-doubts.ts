import { MINUTE, type Time } from '../../../../shared/base/time.ts';
import { pulledAddresses } from '../../../../shared/contract/suppliers/addresses.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import type { Doubt } from '../../../../shared/model/doubt.ts';
import type { Supplier } from '../../../../shared/model/supplier.ts';
import type { SettingsFile } from '../../../config/settings-file.ts';
import type { SupplierDirectory } from '../../../config/suppliers/directory.ts';
import type { Log } from '../../../platform/log.ts';
import { UserError } from '../../../platform/user-error.ts';
import { type SupplierSyncState, SYNC_STATE_NOTE } from '../../../storage/database/sync-state.ts';
import type { Store } from '../../../storage/store.ts';
import { openDoubtLog } from '../../health/doubt-log.ts';
import { doubtsOf } from '../../health/supplier-doubts.ts';
import type { LinkState } from '../../link.ts';
import { noteName } from '../../pull/position.ts';
import { isOverdue, OVERDUE } from '../../pull/pull-link.ts';
import { reportedState } from '../../sharing/polling-role.ts';

type Needs = {
  dataDir: string;
  store: Store;
  suppliers: SupplierDirectory;
  settings: SettingsFile;
  log: Log;
  now(): Time;
};

const UNATTENDED_MS = 3 * MINUTE;
const UNATTENDED: Problem = {
  message: 'Nothing takes in its messages any more, so changes may have been missed.',
  remedy: 'Start the viewer, or the command that receives for this supplier.',
};

function isRunning(pid: number | undefined): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid !== undefined && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A supplier's doubts as a process sees them that does not poll or receive itself. */
export function storedDoubts(needs: Needs, supplierId: string): () => Doubt[] {
  const { dataDir, store, suppliers } = needs;
  const doubtLog = openDoubtLog(needs);

  function polledState(address: string | undefined, intervalSeconds: number): LinkState {
    const lastSuccess = store.notes.get<Time>(supplierId, noteName('lastSuccess', address));
    return { lastSuccess, outOfSync: isOverdue(lastSuccess, intervalSeconds) ? OVERDUE : undefined };
  }

  function mainState({ source }: Supplier): LinkState {
    if (source.kind === 'file') return {};
    if ('url' in source) return polledState(undefined, source.intervalSeconds);
    const { last, lastPid } = store.notes.get<SupplierSyncState>(supplierId, SYNC_STATE_NOTE) ?? {};
    const lost = doubtLog.periods().find((one) => one.supplierId === supplierId && one.id === 'out-of-sync' && !one.to);
    const isUnattended = last && Date.now() - last.at > UNATTENDED_MS && !isRunning(lastPid);
    const outOfSync = lost && { message: lost.message, remedy: 'The next snapshot brings the supplier back in sync.' };
    return { lastSuccess: last?.at, outOfSync: isUnattended ? UNATTENDED : outOfSync };
  }

  return () => {
    const supplier = suppliers.get(supplierId);
    if (!supplier) throw new UserError('The supplier has been removed.');
    doubtLog.reload();
    const further = pulledAddresses(supplier).flatMap(({ name, source }) =>
      name ? { name, ...polledState(name, source.intervalSeconds) } : [],
    );
    const link = reportedState(dataDir, supplierId) ?? { ...mainState(supplier), further };
    return doubtsOf(needs, supplier, link).filter((doubt) => !doubtLog.isAccepted(supplierId, doubt));
  };
}

import type { Attempt } from '../../shared/model/attempt.ts';
import type { Workspace } from '../app/workspace.ts';
import { openSecretStore, type SecretCipher, type SecretStore } from '../config/suppliers/secrets.ts';

type Needs = Pick<Workspace, 'dataDir' | 'intake' | 'store' | 'settings' | 'suppliers' | 'log'>;

/** What polling and receiving need. */
export interface ExchangeContext extends Needs {
  secrets: SecretStore;
  /** Does not wait for the disk: the log must not slow a delivery. */
  logAttempt(supplierId: string, attempt: Attempt): void;
  /** Resolves when all attempts so far are written. */
  flush(): Promise<void>;
}

export function exchangeContext(workspace: Needs, cipher?: SecretCipher, onLogged?: () => void): ExchangeContext {
  const writes = new Set<Promise<void>>();
  return {
    ...workspace,
    secrets: openSecretStore(workspace.dataDir, cipher),
    logAttempt(supplierId, attempt) {
      const write: Promise<void> = workspace.store.attempts
        .add(supplierId, attempt.at, attempt)
        .then(onLogged, (error) => workspace.log.error('An entry of the exchange log could not be written.', error))
        .finally(() => writes.delete(write));
      writes.add(write);
    },
    async flush() {
      await Promise.all(writes);
    },
  };
}

import type { Attempt } from '../../shared/model/attempt.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { openSecretStore, type SecretCipher, type SecretStore } from '../config/suppliers/secrets.ts';
import type { Ingest } from '../ingest/ingest.ts';
import type { Log } from '../platform/log.ts';
import type { Store } from '../storage/store.ts';

export interface ExchangeNeeds {
  dataDir: string;
  ingest: Ingest;
  store: Store;
  settings: SettingsFile;
  suppliers: SupplierDirectory;
  log: Log;
}

/** What polling and receiving need. */
export interface ExchangeContext extends ExchangeNeeds {
  secrets: SecretStore;
  /** Does not wait for the disk: the log must not slow a delivery. */
  logAttempt(supplierId: string, attempt: Attempt): void;
  /** Resolves when all attempts so far are written. */
  flush(): Promise<void>;
}

export function exchangeContext(needs: ExchangeNeeds, cipher?: SecretCipher, onLogged?: () => void): ExchangeContext {
  const writes = new Set<Promise<void>>();
  return {
    ...needs,
    secrets: openSecretStore(needs.dataDir, cipher),
    logAttempt(supplierId, attempt) {
      const write: Promise<void> = needs.store.attempts
        .add(supplierId, attempt.at, attempt)
        .then(onLogged, (error) => needs.log.error('An entry of the exchange log could not be written.', error))
        .finally(() => writes.delete(write));
      writes.add(write);
    },
    async flush() {
      await Promise.all(writes);
    },
  };
}

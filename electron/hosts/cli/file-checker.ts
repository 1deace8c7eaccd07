import { NO_KNOWN_LOCATIONS } from '../../../shared/locations/known-locations.ts';
import type { AppEvent } from '../../../shared/model/event.ts';
import type { DeliverySettings } from '../../../shared/model/message.ts';
import type { ReportedMessage } from '../../../shared/reports/report.ts';
import { checkWithoutStoring } from '../../checking/check-without-storing.ts';
import { createPool } from '../../checking/pool.ts';
import { openSettings } from '../../config/settings-file.ts';
import { unpack } from '../../platform/bytes/unpack.ts';
import { bytesOfFile, type MessageFile } from '../../platform/files/message-files.ts';
import { createSignal } from '../../platform/signal.ts';
import { createTasks } from '../../platform/tasks.ts';
import { loadLocationTables } from '../../reference/locations/library.ts';
import { openSchemaLibrary } from '../../reference/schemas/library.ts';
import { schemaChooser } from '../../reference/schemas/schema-source.ts';
import { type WorkspaceOptions, workspaceOptionsOf } from './options.ts';
import { showProgress } from './progress.ts';

export interface Checked {
  message: ReportedMessage;
  open(): AsyncIterable<Uint8Array>;
}

export interface FileChecker extends AsyncDisposable {
  check(file: MessageFile, settings: DeliverySettings): Promise<Checked>;
}

/** Checks files on this thread, with no store: opening one would take longer than a small file's check. */
export async function openFileChecker(options: WorkspaceOptions): Promise<FileChecker> {
  const { dataDir, schemas, locations, at } = workspaceOptionsOf(options);
  const { limits, proxy } = openSettings(dataDir).get();
  const { chooseSchema, schemaSet } = schemaChooser(
    openSchemaLibrary({ dataDir, path: schemas, proxy: () => proxy }).find,
  );
  const tables = await loadLocationTables(dataDir, locations);
  const knownLocations = tables.length ? { ...NO_KNOWN_LOCATIONS, tables } : undefined;
  const pool = createPool(async (fingerprint) => schemaSet(fingerprint));
  const events = createSignal<AppEvent>();
  const tasks = createTasks(events);
  showProgress(events);
  return {
    async check({ name, path, size }, settings) {
      const inspection = await tasks.run('Checking', ({ signal, report }) =>
        checkWithoutStoring(bytesOfFile(path), {
          settings,
          limits,
          now: at ?? Date.now(),
          pool,
          chooseSchema,
          knownLocations,
          signal,
          onProgress: (bytes) => report(bytes, size ?? null),
        }),
      );
      return { message: { ...inspection, source: name }, open: () => unpack(bytesOfFile(path), limits.messageBytes) };
    },
    [Symbol.asyncDispose]: () => pool.close(),
  };
}

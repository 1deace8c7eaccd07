import { setTimeout as wait } from 'node:timers/promises';
import type { Time } from '../../shared/base/time.ts';
import type { AppEvent } from '../../shared/model/event.ts';
import { keptSupplierIds } from '../../shared/model/recording.ts';
import { openSettings, type SettingsFile } from '../config/settings-file.ts';
import { openSupplierDirectory, type SupplierDirectory } from '../config/suppliers/directory.ts';
import { type CatchUp, createCatchUp } from '../ingest/catch-up.ts';
import { openStorage, type Storage } from '../ingest/open-storage.ts';
import { type Log, openLog } from '../platform/log.ts';
import { type AppEvents, createSignal } from '../platform/signal.ts';
import { createTasks, type Tasks } from '../platform/tasks.ts';
import { openSchemaLibrary, type SchemaLibrary } from '../reference/schemas/library.ts';

/** A catch-up that ends within this time is waited for, so that its warning does not flash at every start. */
const SHORT_CATCH_UP_MS = 300;

export interface WorkspaceSetup {
  dataDir: string;
  /** Keeps the messages and records in this folder instead, as `check` does with a temporary one. */
  storeDir?: string;
  schemas?: string;
  locations?: string;
  /** A fixed clock for statuses and rules. */
  at?: Time;
  /** Opens without waiting until what an earlier run left archived is applied. */
  catchUpInBackground?: boolean;
}

/** One data folder, opened. It polls nothing and listens on nothing. */
export interface Workspace extends Storage {
  dataDir: string;
  events: AppEvents;
  tasks: Tasks;
  catchUp: CatchUp;
  log: Log;
  settings: SettingsFile;
  schemas: SchemaLibrary;
  suppliers: SupplierDirectory;
  now(): Time;
}

/** `beforeCatchUp` can listen for the progress of applying what an earlier run left archived. */
export async function openWorkspace(
  setup: WorkspaceSetup,
  beforeCatchUp?: (workspace: Workspace) => void,
): Promise<Workspace> {
  const { dataDir, storeDir, locations, at } = setup;
  const events = createSignal<AppEvent>();
  const tasks = createTasks(events);
  const log = openLog(dataDir);
  const settings = openSettings(dataDir, events);
  const schemas = openSchemaLibrary({ dataDir, path: setup.schemas, events, proxy: () => settings.get().proxy });
  const suppliers = openSupplierDirectory(dataDir, events);
  const now = (): Time => at ?? Date.now();
  const storage = openStorage({
    dataDir,
    storeDir,
    locations,
    findSchema: schemas.find,
    settings: settings.get,
    keptSuppliers: () => keptSupplierIds(suppliers.list()),
    tasks,
    events,
    now,
  });
  const catchUp = createCatchUp(storage, events, log);
  const workspace = { ...storage, catchUp, dataDir, events, tasks, log, settings, schemas, suppliers, now };
  const notice = storage.maintenance.notice();
  if (notice) log.error(notice);
  storage.maintenance.noticed.listen((text) => log.error(text));
  beforeCatchUp?.(workspace);
  try {
    // Stored situations are not read again when they come again. And a table that cannot be read should stop the start.
    if (locations) await storage.ingest.placeAgain();
  } catch (error) {
    await storage.close();
    throw error;
  }
  const caughtUp = catchUp.run();
  await (setup.catchUpInBackground ? Promise.race([caughtUp, wait(SHORT_CATCH_UP_MS)]) : caughtUp);
  return workspace;
}

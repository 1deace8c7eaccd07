import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { Time } from '../../shared/base/time.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Exchange } from '../exchange/exchange.ts';
import type { PollingRole } from '../exchange/sharing/polling-role.ts';
import type { CatchUp } from '../ingest/catch-up.ts';
import type { Ingest } from '../ingest/ingest.ts';
import type { StoreMaintenance } from '../ingest/open-storage.ts';
import type { Alerts } from '../outputs/alerts/alerts.ts';
import type { Log } from '../platform/log.ts';
import type { AppEvents } from '../platform/signal.ts';
import { explainStorageFault, writeFaultOf } from '../platform/storage-faults.ts';
import type { Tasks } from '../platform/tasks.ts';
import { UserError } from '../platform/user-error.ts';
import type { SchemaLibrary } from '../reference/schemas/library.ts';
import type { Store } from '../storage/store.ts';
import { alertRoutes } from './alert-routes.ts';
import { dictionaryRoutes } from './dictionary-routes.ts';
import { eventRoutes } from './event-routes.ts';
import { exportRoutes } from './export-routes.ts';
import { fileRoutes } from './file-routes.ts';
import { healthRoutes } from './health-routes.ts';
import { locationRoutes } from './location-routes.ts';
import { messageRoutes } from './message-routes.ts';
import { recordRoutes } from './record-routes.ts';
import { reportRoutes } from './report-routes.ts';
import { schemaRoutes } from './schema-routes.ts';
import { settingsRoutes } from './settings-routes.ts';
import { storageRoutes } from './storage-routes.ts';
import { supplierRoutes } from './supplier-routes.ts';
import { tileRoutes } from './tile-routes.ts';
import { viewRoutes } from './view-routes.ts';

interface Needs {
  dataDir: string;
  store: Store;
  ingest: Ingest;
  maintenance: StoreMaintenance;
  catchUp: CatchUp;
  suppliers: SupplierDirectory;
  settings: SettingsFile;
  schemas: SchemaLibrary;
  tasks: Tasks;
  events: AppEvents;
  log: Log;
  now(): Time;
  exchange: Exchange;
  alerts: Alerts;
  role: PollingRole;
}

export function createApi(services: Needs) {
  return new Hono()
    .onError((error, c) => {
      if (error instanceof UserError || error instanceof HTTPException)
        return c.json({ error: error.message }, error.status);
      if (c.req.raw.signal.aborted && error.name === 'AbortError') return c.json({ error: 'Cancelled.' }, 409);
      const { message } = explainStorageFault(error, services.dataDir) as Error;
      if (writeFaultOf(error, services.dataDir)) return c.json({ error: message }, 409);
      services.maintenance.reportError(error);
      services.log.error(`${c.req.method} ${c.req.path} failed.`, error);
      return c.json({ error: message }, 500);
    })
    .notFound((c) => c.json({ error: `There is no route ${c.req.method} ${c.req.path}.` }, 404))
    .route('/api', eventRoutes(services))
    .route('/api/alerts', alertRoutes(services))
    .route('/api/dictionary', dictionaryRoutes(services))
    .route('/api/exports', exportRoutes(services))
    .route('/api/files', fileRoutes(services))
    .route('/api/health', healthRoutes(services))
    .route('/api/locations', locationRoutes(services))
    .route('/api/messages', messageRoutes(services))
    .route('/api/records', recordRoutes(services))
    .route('/api/reports', reportRoutes(services))
    .route('/api/schemas', schemaRoutes(services))
    .route('/api/settings', settingsRoutes(services))
    .route('/api/storage', storageRoutes(services))
    .route('/api/suppliers', supplierRoutes(services))
    .route('/api/tiles', tileRoutes(services))
    .route('/api/views', viewRoutes(services));
}

/** The contract that the renderer's client is derived from. */
export type Api = ReturnType<typeof createApi>;

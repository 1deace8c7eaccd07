import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { alertRoutes } from '../api/alert-routes.ts';
import { changeRoutes } from '../api/change-routes.ts';
import { dictionaryRoutes } from '../api/dictionary-routes.ts';
import { eventRoutes } from '../api/event-routes.ts';
import { exportRoutes } from '../api/export-routes.ts';
import { fileRoutes } from '../api/file-routes.ts';
import { healthRoutes } from '../api/health-routes.ts';
import { layerExportRoutes } from '../api/layer-export-routes.ts';
import { layerRoutes } from '../api/layer-routes.ts';
import { locationRoutes } from '../api/location-routes.ts';
import { messageRoutes } from '../api/message-routes.ts';
import { pictureRoutes } from '../api/picture-routes.ts';
import { publicationRoutes } from '../api/publication-routes.ts';
import { recordRoutes } from '../api/record-routes.ts';
import { recordingRoutes } from '../api/recording-routes.ts';
import { reportRoutes } from '../api/report-routes.ts';
import { schemaRoutes } from '../api/schema-routes.ts';
import { settingsRoutes } from '../api/settings-routes.ts';
import { storageRoutes } from '../api/storage-routes.ts';
import { supplierRoutes } from '../api/supplier-routes.ts';
import { tileRoutes } from '../api/tile-routes.ts';
import { viewRoutes } from '../api/view-routes.ts';
import type { Exchange } from '../exchange/exchange.ts';
import type { Publishing } from '../exchange/publish/kept/publishing.ts';
import type { PollingRole } from '../exchange/sharing/polling-role.ts';
import type { Alerts } from '../outputs/alerts/alerts.ts';
import { explainStorageFault, writeFaultOf } from '../platform/storage-faults.ts';
import { UserError } from '../platform/user-error.ts';
import type { Workspace } from './workspace.ts';

export interface RunningWorkspace extends Workspace {
  exchange: Exchange;
  publishing: Publishing;
  alerts: Alerts;
  role: PollingRole;
}

/** Mounts the routes. Each group declares for itself what it needs. */
export function createApi(services: RunningWorkspace) {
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
    .route('/api/changes', changeRoutes(services))
    .route('/api/dictionary', dictionaryRoutes(services))
    .route('/api/exports', exportRoutes(services))
    .route('/api/files', fileRoutes(services))
    .route('/api/health', healthRoutes(services))
    .route('/api/layers', layerRoutes(services))
    .route('/api/layers', layerExportRoutes(services))
    .route('/api/layers', pictureRoutes(services))
    .route('/api/locations', locationRoutes(services))
    .route('/api/messages', messageRoutes(services))
    .route('/api/publications', publicationRoutes(services))
    .route('/api/recordings', recordingRoutes(services))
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

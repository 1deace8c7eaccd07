import type { SecretCipher } from '../config/suppliers/secrets.ts';
import { startDemo } from '../exchange/demo/demo.ts';
import { startExchange } from '../exchange/exchange.ts';
import { startPublishing } from '../exchange/publish/kept/publishing.ts';
import { takePollingRole } from '../exchange/sharing/polling-role.ts';
import { startBackgroundJobs } from '../ingest/background-jobs.ts';
import { startAlerts } from '../outputs/alerts/alerts.ts';
import { startAutoSave } from '../outputs/exports/auto-save.ts';
import { type Api, createApi, type RunningWorkspace } from './api.ts';
import { openWorkspace, type WorkspaceSetup } from './workspace.ts';

export interface ServiceSetup extends WorkspaceSetup {
  demo?: 'first-start' | 'always';
  /** A file of supplier settings to add. */
  config?: string;
  cipher?: SecretCipher;
}

export interface Services extends RunningWorkspace {
  app: Api;
}

/** Starts everything that both hosts run. What was started is stopped in reverse order, also if the start fails. */
export async function startServices(setup: ServiceSetup): Promise<Services> {
  const running = new AsyncDisposableStack();
  const adopt = <Service extends { close(): unknown }>(service: Service): Service =>
    running.adopt(service, async () => void (await service.close()));
  try {
    const workspace = adopt(await openWorkspace(setup));
    const afterCatchUp = running.use(new AsyncDisposableStack());
    // Started after the catch-up, so that pending messages are neither saved as new nor cleaned up.
    void workspace.catchUp.ended().then(() => {
      if (running.disposed) return;
      afterCatchUp.defer(startBackgroundJobs(workspace));
      afterCatchUp.defer(startAutoSave(workspace));
    });
    const demo = running.use(new AsyncDisposableStack());
    const role = adopt(
      await takePollingRole(workspace, async () => demo.defer((await startDemo(workspace, setup.demo)).close)),
    );
    const exchange = adopt(await startExchange(workspace, { cipher: setup.cipher, config: setup.config, role }));
    const alerts = adopt(await startAlerts(workspace, exchange));
    const publishing = adopt(
      startPublishing({ ...workspace, doubtsOf: exchange.doubtsOf }, { cipher: setup.cipher, role }),
    );
    const services = { ...workspace, publishing, exchange, alerts, role };
    return { ...services, app: createApi(services), close: () => running.disposeAsync() };
  } catch (error) {
    await running.disposeAsync();
    throw error;
  }
}

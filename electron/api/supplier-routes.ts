import { Hono } from 'hono';
import { z } from 'zod';
import { pulledAddresses } from '../../shared/contract/suppliers/addresses.ts';
import { withDates } from '../../shared/contract/suppliers/dates.ts';
import { secretNames, secretsKept } from '../../shared/contract/suppliers/placeholders.ts';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import { type PullSource, type Supplier, supplierSettingsSchema } from '../../shared/model/supplier.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { exportSettings, transferSchema } from '../config/suppliers/editing.ts';
import { separateSecrets } from '../config/suppliers/pasted-secrets.ts';
import { PRESETS } from '../config/suppliers/presets.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { Failure } from '../exchange/failure.ts';
import { type ClientOptions, withClient } from '../exchange/http/client.ts';
import { discoverService, type Service } from '../exchange/pull/wsdl.ts';
import { trySupplier } from '../exchange/trial.ts';
import type { Ingest } from '../ingest/ingest.ts';
import { UserError } from '../platform/user-error.ts';
import type { Store } from '../storage/store.ts';
import { attemptQuery, input, knownSupplier, noSuchSupplier } from './input.ts';

type Needs = { suppliers: SupplierDirectory; store: Store; ingest: Ingest; settings: SettingsFile; exchange: Exchange };

/** Secrets are accepted by name, and never returned. One that is left out stays as stored. */
const formSchema = supplierSettingsSchema.extend({
  id: z.string().optional(),
  secrets: z.record(z.string(), z.string()).optional(),
  allowPlainSecrets: z.boolean().optional(),
});

/** The service that a WSDL describes, with placeholders for the keys in its address. */
async function readWsdl(source: PullSource, options: ClientOptions): Promise<Service> {
  try {
    return await withClient(source, options, async (client) => {
      const service = await discoverService(client);
      return { ...service, endpoint: client.show(client.addressFor(new URL(service.endpoint))) };
    });
  } catch (error) {
    throw error instanceof Failure ? new UserError(error.message) : error;
  }
}

export function supplierRoutes({ suppliers, store, ingest, settings, exchange }: Needs) {
  function overviewOf(id: string): SupplierOverview {
    const overview = exchange.overviews().find(({ supplier }) => supplier.id === id);
    if (!overview) throw noSuchSupplier();
    return overview;
  }
  const supplierOf = (id: string): Supplier => knownSupplier(suppliers, id);

  /** How to pull with settings that are not saved yet. With an `id` they can use that supplier's secrets. */
  function draftClient(
    form: z.infer<typeof formSchema>,
    signal: AbortSignal,
    address?: string,
  ): { source: PullSource; options: ClientOptions } {
    const { settings: draft, secrets: pasted } = separateSecrets(form);
    const pulled = pulledAddresses(draft).find(({ name }) => name === address)?.source;
    if (!pulled) throw new UserError('Only an address that is pulled can be tested.');
    const saved = form.id === undefined ? undefined : supplierOf(form.id);
    const given = { ...form.secrets, ...pasted };
    const wanted = secretsKept(saved, draft).filter((name) => !Object.hasOwn(given, name));
    const secrets = { ...(saved && exchange.secrets.read(saved, wanted)), ...given };
    return {
      source: withDates(pulled, Date.now(), form.timeZone),
      options: { supplierName: form.name, secrets, defaultProxy: settings.get().proxy, signal },
    };
  }

  return new Hono()
    .get('/', (c) => c.json(exchange.overviews()))
    .post('/', input('json', formSchema), async (c) => {
      const { secrets, allowPlainSecrets, ...form } = c.req.valid('json');
      return c.json(overviewOf((await exchange.save({ ...form, id: undefined }, secrets, allowPlainSecrets)).id), 201);
    })
    .get('/presets', (c) => c.json(PRESETS))
    .get('/faults', (c) => c.json(suppliers.faults()))
    .get('/secret-storage', input('query', z.object({ id: z.string().optional() })), (c) => {
      const { id } = c.req.valid('query');
      const supplier = id === undefined ? undefined : supplierOf(id);
      const secrets = supplier ? exchange.secrets.states(supplier, secretNames(supplier)) : {};
      return c.json({ keyStore: exchange.secrets.keyStore(), secrets });
    })
    .get('/export', (c) => c.json(exportSettings(suppliers.list())))
    .post('/import', input('json', transferSchema), async (c) => c.json(await exchange.import(c.req.valid('json'))))
    .post('/poll', async (c) => {
      await exchange.pollAll();
      return c.json(exchange.overviews());
    })
    .post('/test', input('json', formSchema.extend({ address: z.string().optional() })), async (c) => {
      const form = c.req.valid('json');
      const { source, options } = draftClient(form, c.req.raw.signal, form.address);
      return c.json(await trySupplier(ingest, form, source, options));
    })
    .post('/wsdl', input('json', formSchema), async (c) => {
      const { source, options } = draftClient(c.req.valid('json'), c.req.raw.signal);
      return c.json(await readWsdl(source, options));
    })
    .get('/:id', (c) => c.json(overviewOf(c.req.param('id'))))
    .put('/:id', input('json', formSchema), async (c) => {
      const { secrets, allowPlainSecrets, ...form } = c.req.valid('json');
      const { id } = supplierOf(c.req.param('id'));
      await exchange.save({ ...form, id }, secrets, allowPlainSecrets);
      return c.json(overviewOf(id));
    })
    .patch(
      '/:id',
      input('json', supplierSettingsSchema.pick({ paused: true, schemaSet: true, rules: true })),
      async (c) => {
        const { id } = await exchange.save({ ...supplierOf(c.req.param('id')), ...c.req.valid('json') });
        return c.json(overviewOf(id));
      },
    )
    .delete('/:id', async (c) => {
      await exchange.remove(supplierOf(c.req.param('id')).id);
      return c.body(null, 204);
    })
    .post('/:id/poll', async (c) => {
      await exchange.pollNow(supplierOf(c.req.param('id')).id);
      return c.json(overviewOf(c.req.param('id')));
    })
    .post('/:id/in-sync', async (c) => {
      await exchange.markInSync(supplierOf(c.req.param('id')).id);
      return c.json(overviewOf(c.req.param('id')));
    })
    .get('/:id/secret-names', (c) => {
      const supplier = supplierOf(c.req.param('id'));
      return c.json(Object.keys(exchange.secrets.read(supplier, secretNames(supplier))));
    })
    .get('/:id/attempts', input('query', attemptQuery), (c) =>
      c.json(store.attempts.list(supplierOf(c.req.param('id')).id, c.req.valid('query'))),
    );
}

import { Hono } from 'hono';
import { z } from 'zod';
import {
  OTHERS,
  type PublicationOverview,
  partnerSettingsSchema,
  publicationSettingsSchema,
} from '../../shared/model/publication.ts';
import { FAULTS } from '../../shared/model/publishing.ts';
import { PARTNER_SECRETS, SERVER_PASSPHRASE, secretOwnerOf } from '../config/publications.ts';
import { known } from '../exchange/publish/kept/editing.ts';
import type { Publishing } from '../exchange/publish/kept/publishing.ts';
import { attemptQuery, input } from './input.ts';

/** Secrets are accepted by name, and never returned. */
const secrets = { secrets: z.record(z.string(), z.string()).optional(), allowPlainSecrets: z.boolean().optional() };
const publicationForm = input('json', publicationSettingsSchema.extend(secrets));
const partnerForm = input('json', partnerSettingsSchema.extend(secrets));
const ownerQuery = z.object({ id: z.string().optional(), partnerId: z.string().optional() });

export function publicationRoutes({ publishing }: { publishing: Publishing }) {
  function overviewOf(id: string): PublicationOverview {
    const all = publishing.overviews().map((overview) => ({ id: overview.publication.id, overview }));
    return known(all, id, 'publication').overview;
  }

  function knownClient({ id, partnerId }: { id: string; partnerId: string }): [id: string, partnerId: string] {
    const { partners } = overviewOf(id).publication;
    return [id, known([...partners, { id: OTHERS }], partnerId, 'partner').id];
  }

  return new Hono()
    .get('/', (c) => c.json(publishing.overviews()))
    .post('/', publicationForm, async (c) =>
      c.json(overviewOf(await publishing.edit(({ save }) => save(c.req.valid('json')))), 201),
    )
    .get('/secret-storage', input('query', ownerQuery), (c) => {
      const { id, partnerId } = c.req.valid('query');
      const publication = id === undefined ? undefined : overviewOf(id).publication;
      const owner = publication && partnerId ? known(publication.partners, partnerId, 'partner') : publication;
      const states = owner && publishing.secrets.states(secretOwnerOf(owner), [...PARTNER_SECRETS, SERVER_PASSPHRASE]);
      return c.json({ keyStore: publishing.secrets.keyStore(), secrets: states ?? {} });
    })
    .get('/:id', (c) => c.json(overviewOf(c.req.param('id'))))
    .put('/:id', publicationForm, async (c) =>
      c.json(overviewOf(await publishing.edit(({ save }) => save(c.req.valid('json'), c.req.param('id'))))),
    )
    .delete('/:id', async (c) => {
      await publishing.edit(({ remove }) => remove(c.req.param('id')));
      return c.body(null, 204);
    })
    .post('/:id/play', async (c) => {
      await publishing.edit(({ playAgain }) => playAgain(c.req.param('id')));
      return c.json(overviewOf(c.req.param('id')));
    })
    .post('/:id/partners', partnerForm, async (c) => {
      const id = await publishing.edit(({ savePartner }) => savePartner(c.req.param('id'), c.req.valid('json')));
      return c.json({ id }, 201);
    })
    .put('/:id/partners/:partnerId', partnerForm, async (c) => {
      const { id, partnerId } = c.req.param();
      return c.json({
        id: await publishing.edit(({ savePartner }) => savePartner(id, c.req.valid('json'), partnerId)),
      });
    })
    .delete('/:id/partners/:partnerId', async (c) => {
      await publishing.edit(({ removePartner }) => removePartner(c.req.param('id'), c.req.param('partnerId')));
      return c.body(null, 204);
    })
    .get('/:id/partners/:partnerId/attempts', input('query', attemptQuery), (c) =>
      c.json(publishing.attempts(...knownClient(c.req.param()), c.req.valid('query'))),
    )
    .post('/:id/partners/:partnerId/fault', input('json', z.object({ name: z.enum(FAULTS) })), (c) => {
      const [id, partnerId] = knownClient(c.req.param());
      publishing.running(id).inject(c.req.valid('json').name, partnerId);
      return c.body(null, 204);
    })
    .post('/:id/partners/:partnerId/snapshot', (c) => {
      const [id, partnerId] = knownClient(c.req.param());
      publishing.running(id).sendSnapshot(partnerId);
      return c.body(null, 204);
    });
}

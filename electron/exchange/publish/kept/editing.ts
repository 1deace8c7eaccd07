import { randomBytes, randomUUID } from 'node:crypto';
import type {
  Partner,
  PartnerSettings,
  Publication,
  PublicationSettings,
} from '../../../../shared/model/publication.ts';
import {
  PARTNER_SECRETS,
  type PublicationsFile,
  SERVER_PASSPHRASE,
  secretOwnerOf,
} from '../../../config/publications.ts';
import type { SecretStore, Secrets } from '../../../config/suppliers/secrets.ts';
import { UserError } from '../../../platform/user-error.ts';
import { freePort } from '../../push/listeners.ts';
import { checkSource, type SourceNeeds } from './open-source.ts';

/** Secrets that are left out stay as stored. */
export interface GivenSecrets {
  secrets?: Secrets;
  allowPlainSecrets?: boolean;
}

export interface PublicationEditor {
  /** Each resolves to the id of what it saved. With an `id` it replaces that one. */
  save(settings: PublicationSettings & GivenSecrets, id?: string): Promise<string>;
  savePartner(publicationId: string, settings: PartnerSettings & GivenSecrets, id?: string): Promise<string>;
  /** A recording starts again from its first message. */
  playAgain(id: string): Promise<void>;
  remove(id: string): Promise<void>;
  removePartner(publicationId: string, id: string): Promise<void>;
}

export function known<One extends { id: string }>(all: One[], id: string, what: 'publication' | 'partner'): One {
  const found = all.find((one) => one.id === id);
  if (!found) throw new UserError(`There is no such ${what}. It may have been removed.`, 404);
  return found;
}

function withSaved<One extends { id: string; name: string }>(all: One[], saved: One): One[] {
  const others = all.filter(({ id }) => id !== saved.id);
  if (others.some(({ name }) => name.toLowerCase() === saved.name.toLowerCase()))
    throw new UserError(`The name "${saved.name}" is taken. Choose another.`, 409);
  return [...others, saved].sort((a, b) => a.name.localeCompare(b.name));
}

function checkPullingPartners({ partners, tls, open }: Publication): void {
  const pulling = partners.flatMap(({ delivery }) => (delivery.kind === 'pull' ? delivery : []));
  const certified = pulling.filter(({ certificate }) => certificate);
  if (certified.length > 0 && !tls)
    throw new UserError("A partner's certificate needs HTTPS, so the publication needs a server certificate.");
  if (certified.length > 0 && (open || certified.length < pulling.length))
    throw new UserError(
      'A port asks all its clients for a certificate, or none. Give the others a publication of their own.',
    );
  const logins = pulling.map(({ user, certificate }) => (user ? `user ${user}` : `certificate ${certificate}`));
  if (new Set(logins).size < logins.length)
    throw new UserError('Another partner has this user name or certificate, so the two could not be told apart.', 409);
}

function refuse({ message }: Error): never {
  throw new UserError(message);
}

/** A password that was given for one server is never sent to another. */
const receiverOf = ({ delivery }: Partner): string => (delivery.kind === 'push' ? new URL(delivery.url).origin : '');

export function publicationEditor(needs: SourceNeeds, file: PublicationsFile, store: SecretStore): PublicationEditor {
  const change = (id: string, edit: (before: Publication) => Promise<Publication> | Publication): Promise<void> =>
    file.change(async (all) => withSaved(all, await edit(known(all, id, 'publication'))));
  const forget = (owner: Partner | Publication): Promise<void> => store.write(secretOwnerOf(owner).id, {}, []);
  const only = (secrets: Secrets, names: string[]): Secrets =>
    Object.fromEntries(Object.entries(secrets).filter(([name, value]) => names.includes(name) && value));

  return {
    async save({ secrets = {}, allowPlainSecrets, ...settings }, given) {
      const id = given ?? randomUUID();
      await file.change(async (all) => {
        const before = given === undefined ? undefined : known(all, id, 'publication');
        if (JSON.stringify(before?.source) !== JSON.stringify(settings.source)) checkSource(needs, settings.source);
        const port = settings.port || before?.port || (await freePort(settings.host).catch(refuse));
        const { token = randomBytes(16).toString('base64url'), partners = [], plays, revision = 0 } = before ?? {};
        const saved = {
          ...settings,
          id,
          port,
          token,
          partners,
          plays,
          revision: revision + Object.keys(secrets).length,
        };
        checkPullingPartners(saved);
        const next = withSaved(all, saved);
        const names = saved.tls ? [SERVER_PASSPHRASE] : [];
        await store.write(secretOwnerOf(saved).id, only(secrets, names), names, allowPlainSecrets);
        return next;
      });
      return id;
    },
    async savePartner(publicationId, { secrets = {}, allowPlainSecrets, ...settings }, given) {
      const id = given ?? randomUUID();
      await change(publicationId, async (publication) => {
        const before = given === undefined ? undefined : known(publication.partners, id, 'partner');
        const partner = { ...settings, id, revision: (before?.revision ?? 0) + Object.keys(secrets).length };
        const { delivery } = partner;
        const open = publication.open && (delivery.kind === 'push' || before?.delivery.kind === 'pull');
        const saved = { ...publication, open, partners: withSaved(publication.partners, partner) };
        checkPullingPartners(saved);
        const owner = secretOwnerOf(partner);
        const names = PARTNER_SECRETS.filter((name) => (name === 'password' ? delivery.user : 'tls' in delivery));
        const kept = before && receiverOf(before) === receiverOf(partner) ? names : [];
        const { password } = store.states(owner, ['password']);
        const hasPassword = secrets.password || password === 'environment' || (password && kept.includes('password'));
        if (delivery.user && !hasPassword) throw new UserError('Give a password with the user name.');
        await store.write(owner.id, only(secrets, names), kept, allowPlainSecrets);
        return saved;
      });
      return id;
    },
    playAgain: (id) => change(id, (before) => ({ ...before, plays: (before.plays ?? 0) + 1 })),
    remove: (id) =>
      file.change(async (all) => {
        const publication = known(all, id, 'publication');
        await Promise.all([publication, ...publication.partners].map(forget));
        return all.filter((one) => one !== publication);
      }),
    removePartner: (publicationId, id) =>
      change(publicationId, async (before) => {
        await forget(known(before.partners, id, 'partner'));
        return { ...before, partners: before.partners.filter((one) => one.id !== id) };
      }),
  };
}

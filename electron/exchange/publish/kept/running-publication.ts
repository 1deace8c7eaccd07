import { tryOr } from '../../../../shared/base/try-or.ts';
import type { Attempt } from '../../../../shared/model/attempt.ts';
import {
  DEFAULT_KEEP_ALIVE_SECONDS,
  OTHERS,
  type Partner,
  type PartnerState,
  type Publication,
  type PublicationState,
  type PushDelivery,
} from '../../../../shared/model/publication.ts';
import type { Fault } from '../../../../shared/model/publishing.ts';
import { PARTNER_SECRETS, SERVER_PASSPHRASE, secretOwnerOf } from '../../../config/publications.ts';
import { UserError } from '../../../platform/user-error.ts';
import type { ExchangeContext } from '../../context.ts';
import { missingSecret } from '../../http/credentials.ts';
import type { Mount, Place } from '../../push/listeners.ts';
import { textReply } from '../../push/replies.ts';
import { readTlsFiles } from '../../tls-files.ts';
import { type PullServer, servePull } from '../pull/serve.ts';
import { isFaultOfOrder } from '../push/planned-fault.ts';
import { type Pusher, startPusher } from '../push/pusher.ts';
import { type FaultySource, withInjectedFaults } from './injected-faults.ts';
import { checkSource, type OpenSource, openSource, type SourceNeeds } from './open-source.ts';
import { Part } from './part.ts';
import { type PartnerAccess, partnerAccess } from './partner-access.ts';
import { createPartnerLog, logIdOf } from './partner-log.ts';

export interface RunningPublication {
  /** Starts anew only what the settings have changed. Calls must not overlap. */
  follow(publication: Publication): Promise<void>;
  state(): PublicationState;
  /** For one partner that is pushed to, or for all who pull. */
  inject(fault: Fault, partnerId: string): void;
  sendSnapshot(partnerId: string): void;
  close(): Promise<void>;
}

export const placeOf = ({ host, port, token }: Publication): Place => ({ host, port, path: `/pull/${token}` });

export function runPublication(
  context: ExchangeContext & SourceNeeds,
  mount: Mount,
  first: Publication,
): RunningPublication {
  const { secrets } = context;
  const log = createPartnerLog((partnerId, attempt) => context.logAttempt(logIdOf(first.id, partnerId), attempt));
  const source = new Part<OpenSource & { pulled: FaultySource }>();
  const access = new Part<PartnerAccess>();
  const server = new Part<PullServer>();
  const pushers = new Map<string, Part<Pusher>>();
  let publication = first;
  let starts = 0;

  async function startSource(isPushed: boolean): Promise<NonNullable<typeof source.running>> {
    const opened = await openSource(context, publication.source, isPushed);
    const pulled = withInjectedFaults(opened);
    starts++;
    return { ...opened, pulled, close: () => closeOutlets().then(pulled.close).then(opened.close) };
  }

  async function startServer(pulled: FaultySource, authority: string | undefined): Promise<PullServer> {
    const { tls, soapWrapper } = publication;

    const passphrase = tls && secrets.read(secretOwnerOf(publication), [SERVER_PASSPHRASE])[SERVER_PASSPHRASE];
    return servePull(mount, pulled, {
      ...placeOf(publication),
      soapWrapper,
      tls: tls && { ...(await readTlsFiles(tls, passphrase)), authority },
      checkAccess: (request) =>
        access.running ? access.running.check(request) : { reply: textReply(503, 'Try again shortly.') },
      onRequest: (request, attempt, faults) => log.note(access.running?.partnerOf(request) ?? OTHERS, attempt, faults),
      onRejected({ message: result, remedy }) {
        const request = { method: '', url: `to port ${publication.port}`, headers: {} };
        const attempt: Attempt = {
          at: Date.now(),
          direction: 'pull',
          ok: false,
          durationMs: 0,
          request,
          result,
          remedy,
        };
        log.note(OTHERS, attempt);
      },
    });
  }

  async function startPushing(opened: OpenSource, partner: Partner, delivery: PushDelivery): Promise<Pusher> {
    const owner = secretOwnerOf(partner);
    const own = secrets.read(owner, PARTNER_SECRETS);
    if (delivery.user && own.password === undefined) throw missingSecret(owner.name, 'password', 'partner');
    log.forget(partner.id);
    return startPusher(opened, {
      ...delivery,
      ...own,
      defaultProxy: context.settings.get().proxy,
      isLive: publication.source.kind === 'supplier',
      keepAliveSeconds: delivery.keepAliveSeconds ?? DEFAULT_KEEP_ALIVE_SECONDS,
      fault: opened.pushFault,
      check: (answer) => context.ingest.inspect([answer], { updates: 'auto' }),
      onAttempt: (attempt, faults) => log.note(partner.id, attempt, faults),
      onFault: (fault) => log.blame(partner.id, fault),
    });
  }

  async function closeOutlets(): Promise<void> {
    await Promise.all([server, ...pushers.values()].map((part) => part.close()));
  }

  async function follow(next: Publication): Promise<void> {
    publication = next;
    const { partners, source: wanted, plays, open, tls, soapWrapper, revision } = next;
    const pushed = partners.filter(({ delivery }) => delivery.kind === 'push');
    const leavesFault = pushed.length > 0 && wanted.kind === 'recording' && isFaultOfOrder(wanted.fault?.name);
    const isThere = tryOr(() => [checkSource(context, wanted)], undefined) !== undefined;
    await source.keep([wanted, plays, leavesFault, isThere], async () => {
      checkSource(context, wanted);
      return startSource(leavesFault);
    });
    for (const [id, part] of pushers) {
      if (pushed.some((partner) => partner.id === id)) continue;
      pushers.delete(id);
      await part.close();
    }
    const opened = source.running;
    if (!opened) return;
    const pulling = partners.filter((partner) => !pushed.includes(partner));
    await access.keep([open, pulling], () => partnerAccess(next, secrets));
    const authority = access.running?.authority;
    // The port stays open when partners change, so that the others' transfers go on.
    await server.keep([starts, placeOf(next), tls, soapWrapper, revision, authority], () =>
      startServer(opened.pulled, authority),
    );
    for (const partner of pushed) {
      const part = pushers.get(partner.id) ?? new Part<Pusher>();
      pushers.set(partner.id, part);
      await part.keep([starts, partner, context.settings.get().proxy], () =>
        startPushing(opened, partner, partner.delivery as PushDelivery),
      );
    }
  }

  function partnerState(id: string): PartnerState {
    const [state, part] = [log.stateOf(id), pushers.get(id)];
    return part ? { ...state, problem: part.problem ?? part.running?.problem() ?? null } : state;
  }

  function pusherFor(partnerId: string): Pusher {
    const pusher = pushers.get(partnerId)?.running;
    if (!pusher) throw new UserError('Nothing is pushed to this partner at the moment.', 409);
    return pusher;
  }

  return {
    follow,
    state() {
      const { edition, problem: withheld } = source.running?.current() ?? {};
      const failure = source.problem ?? access.problem ?? server.problem;
      const unfailing = withheld ? 'withheld' : 'publishing';
      const settled = failure ? 'failing' : unfailing;
      const of = source.running?.length ?? null;
      return {
        status: failure || server.running ? settled : 'starting',
        problem: failure ?? withheld ?? null,
        message: edition ? { number: edition.number, of, name: edition.name, since: edition.since } : null,
        partners: Object.fromEntries(
          [OTHERS, ...publication.partners.map(({ id }) => id)].map((id) => [id, partnerState(id)]),
        ),
      };
    },
    inject(fault, partnerId) {
      if (pushers.has(partnerId)) pusherFor(partnerId).inject(fault);
      else if (source.running) source.running.pulled.inject(fault);
      else throw new UserError('Nothing is published at the moment.', 409);
    },
    sendSnapshot: (partnerId) => pusherFor(partnerId).sendSnapshot(),
    close: () => source.close(),
  };
}

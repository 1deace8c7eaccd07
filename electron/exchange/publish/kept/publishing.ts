import pLimit from 'p-limit';
import { tryOr } from '../../../../shared/base/try-or.ts';
import type { Attempt } from '../../../../shared/model/attempt.ts';
import type { Publication, PublicationOverview, PublicationState } from '../../../../shared/model/publication.ts';
import { openPublicationsFile } from '../../../config/publications.ts';
import type { SecretCipher, SecretStore } from '../../../config/suppliers/secrets.ts';
import { UserError } from '../../../platform/user-error.ts';
import { type ExchangeNeeds, exchangeContext } from '../../context.ts';
import { createListeners, urlOf } from '../../push/listeners.ts';
import type { PollingRole } from '../../sharing/polling-role.ts';
import { known, type PublicationEditor, publicationEditor } from './editing.ts';
import type { SourceNeeds } from './open-source.ts';
import { logIdOf } from './partner-log.ts';
import { placeOf, type RunningPublication, runPublication } from './running-publication.ts';

/** Runs the publications of a data folder, in the one process that also polls and receives for it. */
export interface Publishing {
  overviews(): PublicationOverview[];
  /** Resolves once the change is in force. */
  edit<Result>(work: (editor: PublicationEditor) => Promise<Result>): Promise<Result>;
  /** Throws where it does not run in this process. */
  running(id: string): Pick<RunningPublication, 'inject' | 'sendSnapshot'>;
  attempts(id: string, partnerId: string, query: { to?: number; limit: number }): Attempt[];
  secrets: Pick<SecretStore, 'states' | 'keyStore'>;
  close(): Promise<void>;
}

const TICK_MS = 500;

export function startPublishing(
  needs: ExchangeNeeds & SourceNeeds,
  { cipher, role }: { cipher?: SecretCipher; role: PollingRole },
): Publishing {
  const { dataDir, events, log, store } = needs;
  let hasLogged = false;
  const context = {
    ...needs,
    ...exchangeContext(needs, cipher, () => {
      hasLogged = true;
    }),
  };
  const file = openPublicationsFile(dataDir);
  const editor = publicationEditor(needs, file, context.secrets);
  const mount = createListeners(log);
  const running = new Map<string, RunningPublication>();
  const enqueue = pLimit(1);
  let isClosed = false;
  let announced = '[]';
  let lastFault = '';

  function stateOf({ id, paused }: Publication): PublicationState {
    const waiting = role.current() === 'following' ? 'elsewhere' : 'starting';
    return (
      running.get(id)?.state() ?? { status: paused ? 'paused' : waiting, problem: null, message: null, partners: {} }
    );
  }

  const overviews = (): PublicationOverview[] =>
    file.list().map((publication) => ({
      publication,
      url: `${urlOf(placeOf(publication), Boolean(publication.tls))}/content.xml`,
      ...stateOf(publication),
    }));

  function announce(): void {
    const state = tryOr(() => JSON.stringify(overviews()), '');
    if (state !== announced || hasLogged) events.emit({ topic: 'publications' });
    [announced, hasLogged] = [state, false];
  }

  async function reconcile(): Promise<void> {
    const wanted = isClosed || role.current() !== 'polling' ? [] : file.list().filter(({ paused }) => !paused);
    const leaving = [...running].filter(([id]) => !wanted.some((publication) => publication.id === id));
    for (const [id] of leaving) running.delete(id);
    await Promise.all(leaving.map(([, one]) => one.close()));
    for (const publication of wanted) {
      const one = running.get(publication.id) ?? runPublication(context, mount, publication);
      running.set(publication.id, one);
      await one.follow(publication);
    }
  }

  /** A damaged file stops nothing that runs. */
  const tick = (): Promise<void> =>
    enqueue(reconcile)
      .catch((error: Error) => {
        if (error.message !== lastFault) log.error('The publications could not be started.', error);
        lastFault = error.message;
      })
      .then(announce);

  void tick();
  const timer = setInterval(() => (enqueue.activeCount ? announce() : void tick()), TICK_MS);

  return {
    overviews,
    secrets: context.secrets,
    async edit(work) {
      const result = await work(editor);
      await tick();
      return result;
    },
    running(id) {
      const { paused } = known(file.list(), id, 'publication');
      const one = running.get(id);
      if (one) return one;
      const reason = role.current() === 'following' ? 'runs in another DATEX II Viewer' : 'has not started yet';
      throw new UserError(`This publication ${paused ? 'is stopped' : reason}.`, 409);
    },
    attempts: (id, partnerId, query) => store.attempts.list(logIdOf(id, partnerId), query),
    async close() {
      isClosed = true;
      clearInterval(timer);
      await tick();
      await context.flush();
    },
  };
}

import type { Attempt, Problem } from '../../../../shared/model/attempt.ts';
import type { AssessmentWithFindings } from '../../../../shared/model/message.ts';
import type { Fault } from '../../../../shared/model/publishing.ts';
import { Failure, problemOf } from '../../failure.ts';
import type { ExchangeFacts, Frame } from '../compose.ts';
import { type Acknowledgement, readAcknowledgement } from './acknowledgement.ts';
import { type ClientAddress, openConnection } from './connection.ts';
import { type Push, type Signal, serverErrorPush, signalPush } from './messages.ts';

export interface LinkOptions extends ClientAddress {
  periodSeconds?: number;
  /** Checks an acknowledgement as any other message. */
  check?(answer: Buffer): Promise<AssessmentWithFindings>;
  /** `faults` is what the client should do better; missing where there was no acknowledgement to judge. */
  onAttempt?(attempt: Attempt, faults?: Problem[]): void;
  /** The client has failed the test of a named fault. */
  onFault?(fault: Problem): void;
}

export interface Outgoing {
  /** For the exchange log. */
  title: string;
  frame: Frame;
  /** It goes in a version 3 session. */
  needsSession: boolean;
  write(facts: ExchangeFacts): Push | Promise<Push>;
}

/** The client's answer rejects this very message. */
export class Refusal extends Failure {}

/** One client's end of the exchange: its session, the numbering, and the faults of a transfer. */
export interface ClientLink {
  /** Opens a session where the message needs one. */
  prepare(message: Pick<Outgoing, 'frame' | 'needsSession'>): Promise<void>;
  /** Throws a `Failure` unless the client took it. The session is then given up. */
  send(message: Outgoing, fault?: Fault): Promise<Acknowledgement['request']>;
  /** Closes the session, or in versions 1 and 2 announces a break. It never throws. */
  takeLeave(frame: Frame, signal?: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

const SIGNAL_TITLES = {
  openSession: 'Opening of a session',
  keepAlive: 'Keep-alive',
  closeSession: 'End of the session',
};
const REQUEST_NOTES = {
  snapshot: '; the client asked for a snapshot',
  close: '; the client asked to close the session',
};
const MAX_FINDINGS = 5;
const MAX_FORMS = 100;
const LOGGED_ANSWER = 4000;

export const signalOf = (frame: Frame, signal: Signal): Outgoing => ({
  title: signal === 'closeSession' && frame.version !== '3' ? 'Delivery break' : SIGNAL_TITLES[signal],
  frame,
  needsSession: frame.version === '3',
  write: (facts) => signalPush(frame, signal, facts),
});

export function openClientLink(options: LinkOptions, stop: AbortSignal): ClientLink {
  const connection = openConnection(options);
  // The path of a client's address is often its secret, and the message may be passed on.
  const push = { address: new URL(options.url).origin, since: Date.now(), periodic: Boolean(options.periodSeconds) };
  let session: { id?: string; sent: number } | undefined;
  const validated = new Map<string, Problem[]>();

  /** A client's acknowledgements differ only in their times and numbers, so each form is validated once. */
  async function schemaFaultsOf(answer: string): Promise<Problem[]> {
    const form = answer.replace(/(?<=(?:Timestamp|Time|Number)>)[^<]+/g, (value) => value.replace(/\d/g, '0'));
    const known = validated.get(form);
    if (known) return known;
    // The answer was decoded, so its declaration may no longer be true.
    const checked = await options.check?.(Buffer.from(answer.replace(/^<\?xml.*?\?>/s, ''))).catch(() => undefined);
    const faults = (checked?.verdict === 'invalid' ? checked.findings : [])
      .filter(({ severity }) => severity === 'error')
      .slice(0, MAX_FINDINGS)
      .map(({ message, path }) => ({ message: `The acknowledgement is invalid at ${path}.`, remedy: message }));
    if (validated.size > MAX_FORMS) validated.clear();
    validated.set(form, faults);
    return faults;
  }

  async function post(
    title: string,
    message: Push,
    signal: AbortSignal,
    cut?: 'cut-off' | 'stall',
  ): Promise<Acknowledgement> {
    const at = Date.now();
    const log = (outcome: Pick<Attempt, 'ok' | 'result'> & Partial<Attempt>, faults?: Problem[]): void => {
      const request = connection.describe(message);
      options.onAttempt?.({ at, direction: 'push', durationMs: Date.now() - at, request, ...outcome }, faults);
    };
    const answer = await connection.post(message, signal, cut).catch((error) => {
      const problem = cut
        ? { message: 'Only its first half was sent.', remedy: 'A snapshot follows.' }
        : problemOf(error);
      if (!signal.aborted) log({ ok: false, result: `${title}: ${problem.message}`, remedy: problem.remedy });
      throw new Failure(problem);
    });
    const acknowledgement = await readAcknowledgement(answer, connection.host, message.expected);
    const { refusal, request } = acknowledgement;
    const seen = {
      status: answer.status,
      responseHeaders: answer.headers,
      responseBody: answer.text.slice(0, LOGGED_ANSWER),
    };
    if (refusal) {
      log({ ...seen, ok: false, result: `${title}: ${refusal.message}`, remedy: refusal.remedy });
      throw acknowledgement.blamesMessage ? new Refusal(refusal) : new Failure(refusal);
    }
    const faults =
      message.expected && (acknowledgement.faults.length ? acknowledgement.faults : await schemaFaultsOf(answer.text));
    log({ ...seen, ok: true, result: `${title}: taken${request ? REQUEST_NOTES[request] : ''}` }, faults);
    return acknowledgement;
  }

  function written({ needsSession, write }: Outgoing): Push | Promise<Push> {
    const now = Date.now();
    const numbering = needsSession && session && { sessionId: session.id, sequenceNumber: ++session.sent };
    return write({ time: now, sentAt: now, push, ...numbering });
  }

  async function send(outgoing: Outgoing, fault?: Fault): Promise<Acknowledgement['request']> {
    const message = await written(outgoing);
    const title = fault ? `${outgoing.title} (fault: ${fault})` : outgoing.title;
    if (fault === 'skip') {
      const result = `${title}: not sent`;
      options.onAttempt?.({
        at: Date.now(),
        direction: 'push',
        ok: true,
        durationMs: 0,
        request: connection.describe(message),
        result,
      });
      return undefined;
    }
    if (fault === 'server-error' || fault === 'cut-off' || fault === 'stall') {
      const spoilt =
        fault === 'server-error' ? post(title, serverErrorPush(message), stop) : post(title, message, stop, fault);
      const wasTaken = await spoilt.then(
        () => true,
        () => false,
      );
      const remedy = 'Refuse what cannot be read, so that the supplier sends it again.';
      if (wasTaken) options.onFault?.({ message: `The client took a message with the fault ${fault}.`, remedy });
      throw new Failure({ message: `The fault ${fault} was acted out.`, remedy: 'A snapshot follows.' });
    }
    if (fault !== 'repeat') return (await post(title, message, stop)).request;
    const { request } = await post(outgoing.title, message, stop);
    return (await post(title, message, stop)).request ?? request;
  }

  return {
    async prepare({ frame, needsSession }) {
      if (!needsSession || session) return;
      const opening = signalOf(frame, 'openSession');
      const { sessionId } = await post(opening.title, await written(opening), stop);
      session = { id: sessionId, sent: 0 };
    },
    send: (outgoing, fault) =>
      send(outgoing, fault).catch((error) => {
        if (!stop.aborted) session = undefined;
        throw error;
      }),
    async takeLeave(frame, signal = stop) {
      if (frame.version === '3' && !session) return;
      const closing = signalOf(frame, 'closeSession');
      await post(closing.title, await written(closing), signal).catch(() => {});
      session = undefined;
    },
    close: connection.close,
  };
}

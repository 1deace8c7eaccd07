import { isUtf8 } from 'node:buffer';
import { setTimeout as wait } from 'node:timers/promises';
import pLimit from 'p-limit';
import { DAY } from '../../../../shared/base/time.ts';
import { modeOf } from '../../../../shared/lifecycle/mode.ts';
import type { MessageHead } from '../../../../shared/model/message.ts';
import type { PlayOptions } from '../../../../shared/model/publishing.ts';
import { carriesRecords } from '../../../../shared/publications/registry.ts';
import { charsetOf, declaredEncodingIn, wideEncodingOf } from '../../../platform/bytes/encoding.ts';
import { createSignal } from '../../../platform/signal.ts';
import { UserError } from '../../../platform/user-error.ts';
import type { Departure } from '../situation-text.ts';
import type { Edition, PublicationSource, PublishedState } from '../source.ts';
import { readParts } from './message-parts.ts';
import { playOrder, type Step } from './play-order.ts';
import { bodyOf, type PlayedMessage } from './played-messages.ts';
import { stateAfter } from './played-state.ts';
import { shiftFor, shiftTimes } from './shift-times.ts';

type Content = Pick<Edition, 'body' | 'head' | 'contentType' | 'mode'>;

function contentTypeOf(body: Buffer, { encoding, envelope }: MessageHead, received: string | undefined): string {
  if (encoding) return 'application/json';
  const declared = wideEncodingOf(body) ? undefined : declaredEncodingIn(body.toString('latin1', 0, 200));
  const charset = charsetOf(received) ?? declared?.toLowerCase() ?? (!wideEncodingOf(body) && isUtf8(body) && 'utf-8');
  const type = envelope === 'SOAP 1.2' ? 'application/soap+xml' : 'text/xml';
  return charset && /^[\w.:-]+$/.test(charset) ? `${type}; charset=${charset}` : type;
}

/** Plays messages in order, and then stays on the last. It resolves once the first is current. */
export async function playMessages(messages: PlayedMessage[], options: PlayOptions): Promise<PublicationSource> {
  const steps = playOrder(messages, options);
  const startedAt = performance.now();
  const wholeSecond = Date.now() - (Date.now() % 1000);
  const shiftAt = shiftFor(
    steps.flatMap(({ message: { publicationTime: recorded }, due }) =>
      recorded === null ? [] : { recorded, played: wholeSecond + Math.round(due) },
    ),
  );
  if (options.shiftTimes && messages.every(({ publicationTime }) => publicationTime === null))
    throw new UserError('The times cannot be shifted, because no message has a publication time.');
  const changed = createSignal<void>();
  const stop = new AbortController();

  async function load({ message }: Step): Promise<Content> {
    const received = await bodyOf(message);
    let situations = 0;
    let { head } = await readParts(received, message.contentType, () => situations++);
    let body: Buffer = received;
    if (options.shiftTimes) {
      body = await shiftTimes(received, shiftAt, head.country ?? undefined);
      head = { ...head, publicationTime: head.publicationTime && head.publicationTime + shiftAt(head.publicationTime) };
    }
    const carries = carriesRecords(head.publication);
    const facts = { carriesRecords: carries, situations: carries ? situations : 0, exchange: head.exchange };
    const mode = modeOf(facts, { channel: 'file', mode: message.mode }, 'auto');
    return { body, head, mode, contentType: contentTypeOf(body, head, message.contentType) };
  }

  // Only pushing updates needs the states, so they are worked out when asked for.
  const inTurn = pLimit(1);
  const atStart = (): {
    next: number;
    state?: PublishedState;
    isInParts?: boolean;
    departures: Map<string, Departure>;
  } => ({
    next: 0,
    departures: new Map(),
  });
  let applied = atStart();

  async function stateAt(index: number, own: Content): Promise<PublishedState | undefined> {
    if (applied.next > index + 1) applied = atStart();
    for (; applied.next <= index; applied.next++) {
      const content = applied.next === index ? own : await load(steps[applied.next] as Step).catch(() => undefined);
      if (!content?.mode) continue;
      // A later part of a snapshot adds to the first.
      const mode = applied.isInParts && content.mode === 'snapshot' ? 'record' : content.mode;
      applied.state = await stateAfter(applied.state, { ...content, mode }, applied.departures);
      applied.isInParts = content.head.exchange.morePartsFollow;
    }
    return applied.state;
  }

  let number = 0;
  let current: ReturnType<PublicationSource['current']>;

  async function prepare(step: Step, index: number): Promise<() => void> {
    try {
      const content = await load(step);
      let state: Promise<PublishedState | undefined> | undefined;
      const stateOnce = (): Promise<PublishedState | undefined> => {
        state ??= inTurn(() => stateAt(index, content));
        return state;
      };
      const { fault, message } = step;
      return () => {
        current = {
          edition: { ...content, number: ++number, since: Date.now(), name: message.name, fault, state: stateOnce },
        };
      };
    } catch (error) {
      const message = `${step.message.name} cannot be published. ${(error as Error).message}`;
      if (index === 0) throw new UserError(message);
      return () => {
        current = { problem: { message, remedy: 'The next message follows in its turn.' } };
      };
    }
  }

  async function playRest(): Promise<void> {
    for (const [index, step] of steps.entries()) {
      if (index === 0) continue;
      const makeCurrent = await prepare(step, index);
      const left = (): number => startedAt + step.due - performance.now();
      // A timer cannot wait for weeks.
      do await wait(Math.max(0, Math.min(left(), DAY)), undefined, stop).catch(() => {});
      while (left() > 0 && !stop.signal.aborted);
      if (stop.signal.aborted) return;
      makeCurrent();
      changed.emit();
    }
  }

  (await prepare(steps[0] as Step, 0))();
  const playing = playRest();
  return {
    current: () => current,
    changed,
    async close() {
      stop.abort();
      await playing;
    },
  };
}

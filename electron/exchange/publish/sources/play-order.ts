import { counted } from '../../../../shared/base/wording.ts';
import { type PlayOptions, WIRE_FAULTS, type WireFault } from '../../../../shared/model/publishing.ts';
import { UserError } from '../../../platform/user-error.ts';
import type { PlayedMessage } from './played-messages.ts';

const DEFAULT_EVERY_SECONDS = 10;
/** Played by speed, a message that a fault adds stays this long, unless the next comes sooner. */
const ADDED_MS = 5000;

export interface Step {
  message: PlayedMessage;
  /** Milliseconds after the start. */
  due: number;
  fault?: WireFault;
}

function scheduled(messages: PlayedMessage[], { everySeconds, speed }: PlayOptions): Step[] {
  if (everySeconds || !speed)
    return messages.map((message, index) => ({ message, due: index * (everySeconds ?? DEFAULT_EVERY_SECONDS) * 1000 }));
  const first = messages.find(({ time }) => time !== null)?.time ?? 0;
  let due = 0;
  // One without a time, or with an earlier one, follows at once.
  return messages.map((message) => {
    due = Math.max(due, ((message.time ?? first) - first) / speed);
    return { message, due };
  });
}

/** When each message is played, with the fault worked in. */
export function playOrder(messages: PlayedMessage[], options: PlayOptions): Step[] {
  if (messages.length === 0) throw new UserError('There is no message to publish.');
  const steps = scheduled(messages, options);
  if (!options.fault) return steps;
  const { name, message: number = Math.min(2, messages.length) } = options.fault;
  const [before, step, next] = [steps[number - 2], steps[number - 1], steps[number]];
  if (!step) throw new UserError(`The fault is set for message ${number} of ${counted(messages.length, 'message')}.`);
  const fault = WIRE_FAULTS.find((one) => one === name);
  if (fault) return steps.with(number - 1, { ...step, fault });
  if (name === 'skip') {
    if (steps.length === 1) throw new UserError('The only message cannot be skipped.');
    return steps.toSpliced(number - 1, 1);
  }
  const again = name === 'repeat' ? step : before;
  if (!again)
    throw new UserError('A stale snapshot is the message before the chosen one, so choose the second or a later.');
  const bySpeed = Math.min(ADDED_MS, next ? next.due - step.due : ADDED_MS);
  const stay =
    options.everySeconds || !options.speed ? (options.everySeconds ?? DEFAULT_EVERY_SECONDS) * 1000 : bySpeed;
  // After a stale snapshot at the end, the last message comes back.
  const added = name === 'stale-snapshot' && !next ? [again, step] : [again];
  return [
    ...steps.slice(0, number),
    ...added.map(({ message }, index) => ({ message, due: step.due + (index + 1) * stay })),
    ...steps.slice(number).map(({ message, due }) => ({ message, due: due + stay })),
  ];
}

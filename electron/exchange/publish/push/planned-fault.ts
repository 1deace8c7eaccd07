import { type Fault, type PlayOptions, WIRE_FAULTS } from '../../../../shared/model/publishing.ts';
import { playOrder } from '../sources/play-order.ts';
import type { PlayedMessage } from '../sources/played-messages.ts';
import type { PushOptions } from './pusher.ts';

export const isFaultOfOrder = (fault: Fault | undefined): boolean =>
  fault !== undefined && !WIRE_FAULTS.some((name) => name === fault);

/**
 * Updates are worked out from states, which would mend a message that the player skips or repeats, and a session
 * would number over the gap. So where there are pushes, a fault of order is left to them.
 */
export function shareFault(
  messages: PlayedMessage[],
  options: PlayOptions,
  isPushed: boolean,
): { play: PlayOptions; push?: PushOptions['fault'] } {
  const { fault } = options;
  if (!fault || !isPushed || !isFaultOfOrder(fault.name)) return { play: options };
  // It throws where the fault does not fit the messages.
  playOrder(messages, options);
  const push = { name: fault.name, message: fault.message ?? Math.min(2, messages.length) };
  return { play: { ...options, fault: undefined }, push };
}

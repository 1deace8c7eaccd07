import type { Arrival, MessageHead, UpdateMode, UpdateSetting } from '../model/message.ts';
import { SITUATION_PUBLICATION } from '../reading/head.ts';

const METHODS = new Map<string | undefined, UpdateMode>([
  ['snapshot', 'snapshot'],
  ['allElementUpdate', 'situation'],
  ['allInformationUpdate', 'situation'],
  ['singleElementUpdate', 'record'],
]);

/** What a message replaces; null where it says nothing about situations. */
export function modeOf(
  { publication, situations, exchange }: MessageHead & { situations: number },
  arrival: Pick<Arrival, 'channel' | 'mode' | 'page'>,
  setting: UpdateSetting,
): UpdateMode | null {
  const isSignal = situations === 0 && (exchange.keepAlive || exchange.deliveryBreak);
  if (publication !== SITUATION_PUBLICATION || isSignal) return exchange.references ? 'record' : null;
  // A pull cannot ask for the parts that follow, so it shows what it has and ends nothing.
  if (exchange.morePartsFollow && arrival.channel === 'pull' && !arrival.page) return 'record';
  if (setting !== 'auto') return setting;
  const saysSnapshot =
    /^(putSnapshotData|pullSnapshotData)/.test(exchange.root) ||
    /^snapshot/i.test(exchange.protocol ?? '') ||
    /full refresh/i.test(exchange.feedType ?? '');
  const stated = METHODS.get(exchange.updateMethod);
  // The transport knows a delta from a snapshot, but not that a delta holds single records.
  if (arrival.mode && !(arrival.mode === 'situation' && stated === 'record')) return arrival.mode;
  return stated ?? (arrival.channel === 'pull' || saysSnapshot ? 'snapshot' : 'situation');
}

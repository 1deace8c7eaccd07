import type { Arrival, ExchangeInfo, UpdateMode, UpdateSetting } from '../model/message.ts';

const METHODS = new Map<string | undefined, UpdateMode>([
  ['snapshot', 'snapshot'],
  ['allelementupdate', 'situation'],
  ['allinformationupdate', 'situation'],
  ['singleelementupdate', 'record'],
]);

/** Taking an update for a snapshot would end everything else, so any sign of an update comes first. */
function modeStatedBy({ protocol = '', updateMethod = '' }: ExchangeInfo): UpdateMode | undefined {
  const method = METHODS.get(updateMethod.toLowerCase());
  if (method && method !== 'snapshot') return method;
  if (/^delta/i.test(protocol) || (!method && /delta|update/i.test(updateMethod))) return 'situation';
  return /^snapshot/i.test(protocol) ? 'snapshot' : undefined;
}

/** What a message replaces; null where it says nothing about situations. */
export function modeOf(
  { carriesRecords, situations, exchange }: { carriesRecords: boolean; situations: number; exchange: ExchangeInfo },
  arrival: Pick<Arrival, 'channel' | 'mode' | 'page'>,
  setting: UpdateSetting,
): UpdateMode | null {
  const isSignal = exchange.keepAlive || exchange.deliveryBreak;
  if (situations === 0 && (!carriesRecords || isSignal)) return exchange.references ? 'record' : null;
  // A pull cannot ask for the parts that follow, so it shows what it has and ends nothing.
  const isSavedPull = arrival.channel === 'file' && /pull$/i.test(exchange.protocol ?? '') && !exchange.sequenceNumber;
  if (exchange.morePartsFollow && (arrival.channel === 'pull' || isSavedPull) && !arrival.page) return 'record';
  if (/^putSnapshotData/.test(exchange.root)) return 'snapshot';
  if (setting !== 'auto') return setting;
  const saysSnapshot =
    METHODS.get(exchange.updateMethod?.toLowerCase()) === 'snapshot' ||
    /^pullSnapshotData/.test(exchange.root) ||
    /full refresh/i.test(exchange.feedType ?? '');
  // A supplier that answers with deltas may send the same subscription, and so the same method, with each of them.
  return (
    modeStatedBy(exchange) ?? arrival.mode ?? (arrival.channel === 'pull' || saysSnapshot ? 'snapshot' : 'situation')
  );
}

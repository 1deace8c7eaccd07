import type { Time } from '../../../../shared/base/time.ts';
import type { Doubt } from '../../../../shared/model/doubt.ts';
import type { Publication } from '../../../../shared/model/publication.ts';
import type { Filter } from '../../../../shared/publications/situations/filter/filter.ts';
import { openSavedViews } from '../../../config/saved-views.ts';
import type { SupplierDirectory } from '../../../config/suppliers/directory.ts';
import { knownRecording, playedMessages } from '../../../ingest/recordings/playlist.ts';
import type { AppEvents } from '../../../platform/signal.ts';
import { UserError } from '../../../platform/user-error.ts';
import type { Store } from '../../../storage/store.ts';
import { shareFault } from '../push/planned-fault.ts';
import type { PushOptions } from '../push/pusher.ts';
import type { PublicationSource } from '../source.ts';
import { liveSource } from '../sources/live.ts';
import { playMessages } from '../sources/played.ts';
import { playedFromArchive } from '../sources/played-messages.ts';

export interface SourceNeeds {
  dataDir: string;
  store: Store;
  suppliers: SupplierDirectory;
  events: AppEvents;
  now(): Time;
  /** Those that the user has not accepted. */
  doubtsOf(supplierId: string): Doubt[];
}

export interface OpenSource extends PublicationSource {
  /** Of a recording. */
  length?: number;
  pushFault?: PushOptions['fault'];
}

/** Throws where the recording, the supplier or the view is gone. */
export function checkSource(
  { dataDir, suppliers, events }: SourceNeeds,
  source: Publication['source'],
): Filter | undefined {
  if (source.kind === 'recording') return void knownRecording(suppliers, source.recordingId);
  if (!suppliers.get(source.supplierId))
    throw new UserError('There is no such supplier. It may have been removed.', 404);
  if (source.viewId === undefined) return undefined;
  const view = openSavedViews(dataDir, events)
    .list()
    .find(({ id }) => id === source.viewId);
  if (!view) throw new UserError('There is no such view. It may have been removed.', 404);
  return view.filter;
}

export async function openSource(
  needs: SourceNeeds,
  source: Publication['source'],
  isPushed: boolean,
): Promise<OpenSource> {
  const { store, suppliers } = needs;
  if (source.kind === 'supplier') {
    const { supplierId, viewId } = source;
    const filter = viewId === undefined ? undefined : () => checkSource(needs, source) as Filter;
    return liveSource(needs, { supplierId, filter, doubts: () => needs.doubtsOf(supplierId) });
  }
  const messages = playedMessages(store, knownRecording(suppliers, source.recordingId)).map(({ message, time }) =>
    playedFromArchive(store.messages, message, time),
  );
  const { play, push } = shareFault(messages, source, isPushed);
  return { ...(await playMessages(messages, play)), length: messages.length, pushFault: push };
}

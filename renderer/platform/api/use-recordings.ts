import { useQuery } from '@tanstack/react-query';
import type { InferRequestType } from 'hono/client';
import { type Playlist, type Recording, recordingsOf } from '../../../shared/model/recording.ts';
import { useCell } from '../cell.ts';
import { api, queryClient, unwrap } from './client.ts';
import { recordsGeneration } from './events.ts';
import { useSuppliers } from './use-suppliers.ts';

export const recordingApi = api.recordings[':id'];

export function useRecordings(): Recording[] | undefined {
  const overviews = useSuppliers().data;
  return overviews && recordingsOf(overviews.map(({ supplier }) => supplier));
}

/** Resolves when the window knows of the change. */
export async function changeRecording(
  id: string,
  json: InferRequestType<typeof recordingApi.$patch>['json'],
): Promise<void> {
  await unwrap(recordingApi.$patch({ param: { id }, json }));
  await queryClient.invalidateQueries({ queryKey: ['suppliers'] });
}

export function usePlaylist(recording: Recording | undefined): { data?: Playlist; error: Error | null } {
  const parts = useSuppliers().data?.filter(({ supplier }) => recording?.supplierIds.includes(supplier.id));
  const id = recording?.id ?? '';
  // Not under `messages`, or every live delivery would have a long recording listed again.
  const state = [parts?.map(({ supplier, lastSuccess }) => [supplier.id, lastSuccess]), useCell(recordsGeneration)];
  return useQuery({
    queryKey: ['playlist', id, state],
    queryFn: () => unwrap(recordingApi.playlist.$get({ param: { id } })),
    enabled: !!recording,
    placeholderData: (previous, query) => (query?.queryKey[1] === id ? previous : undefined),
    gcTime: 0,
  });
}

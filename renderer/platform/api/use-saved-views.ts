import { type UseMutationResult, useMutation, useQuery } from '@tanstack/react-query';
import type { SavedView, ViewSettings } from '../../../shared/publications/situations/filter/saved-view.ts';
import { api, unwrap } from './client.ts';

export function useSavedViews(): SavedView[] {
  return useQuery({ queryKey: ['views'], queryFn: () => unwrap(api.views.$get()) }).data ?? [];
}

/** With an `id` it replaces that view. `quiet` leaves showing an error to the caller. */
export function useSaveView(
  quiet: boolean = false,
): UseMutationResult<SavedView, Error, ViewSettings & { id?: string }> {
  return useMutation({
    mutationFn: ({ id, ...json }) =>
      id ? unwrap(api.views[':id'].$put({ param: { id }, json })) : unwrap(api.views.$post({ json })),
    meta: { quiet },
  });
}

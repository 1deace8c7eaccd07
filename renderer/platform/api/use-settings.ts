import { type UseMutationResult, type UseQueryResult, useMutation, useQuery } from '@tanstack/react-query';
import type { Settings, SettingsPatch } from '../../../shared/model/settings.ts';
import { api, queryClient, unwrap } from './client.ts';

const SETTINGS_KEY = ['settings'];

export function useSettingsQuery(): UseQueryResult<Settings> {
  return useQuery({ queryKey: SETTINGS_KEY, queryFn: () => unwrap(api.settings.$get()) });
}

/** Undefined until loaded. Using the defaults meanwhile would request tiles that the user has switched off. */
export const useSettings = (): Settings | undefined => useSettingsQuery().data;

export function useSaveSettings(): UseMutationResult<Settings, Error, SettingsPatch> {
  return useMutation({
    mutationFn: (patch: SettingsPatch) => unwrap(api.settings.$patch({ json: patch })),
    onSuccess: (settings) => queryClient.setQueryData(SETTINGS_KEY, settings),
  });
}

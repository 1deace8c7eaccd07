import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { About } from '../../../electron/api/settings-routes.ts';
import { api, unwrap } from '../../platform/api/client.ts';

export const useAbout = (): UseQueryResult<About> =>
  useQuery({ queryKey: ['about'], queryFn: () => unwrap(api.settings.about.$get()) });

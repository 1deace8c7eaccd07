import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { DatexVersion } from '../../../shared/model/message.ts';
import type { LibraryDictionary } from '../../../shared/schema/dictionary/dictionary.ts';
import { createLookup, type Lookup } from '../../../shared/schema/dictionary/lookup.ts';
import { api, unwrap } from '../../platform/api/client.ts';

export interface LoadedDictionary extends LibraryDictionary {
  version: DatexVersion;
  lookup: Lookup;
}

export function useDictionary(version: DatexVersion | null | undefined): UseQueryResult<LoadedDictionary> {
  return useQuery({
    queryKey: ['schemas', 'dictionary', version],
    enabled: Boolean(version),
    structuralSharing: false,
    async queryFn() {
      const param = { version: version as DatexVersion };
      const dictionary = await unwrap(api.dictionary[':version'].$get({ param }));
      return { ...dictionary, ...param, lookup: createLookup(dictionary) };
    },
  });
}

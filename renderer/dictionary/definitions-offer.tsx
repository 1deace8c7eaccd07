import type { ReactElement } from 'react';
import type { LoadedDictionary } from './use-dictionary.ts';

export function DefinitionsOffer({ dictionary }: { dictionary: LoadedDictionary }): ReactElement {
  return <span>No schema in the library carries the definitions of version {dictionary.version}.</span>;
}

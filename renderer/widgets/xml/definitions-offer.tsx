import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, unwrap } from '../../platform/api/client.ts';
import { Button } from '../../ui/button.tsx';
import type { LoadedDictionary } from './use-dictionary.ts';

/** Says that the library lacks the definitions, and offers the set that carries them. */
export function DefinitionsOffer({
  dictionary: { version, download },
}: {
  dictionary: LoadedDictionary;
}): ReactElement {
  const fetchSet = useMutation({
    mutationFn: (name: string) => unwrap(api.schemas.downloads.$post({ json: { name } })),
  });
  return (
    <span className="row wrap" style={{ display: 'inline-flex', justifyContent: 'inherit' }}>
      <span>The schema library lacks the definitions of version {version}.</span>
      {download && (
        <Button
          size="small"
          icon={Download}
          busy={fetchSet.isPending}
          title={`Adds the schema set ${download} to the library.`}
          onClick={() => fetchSet.mutate(download)}
        >
          Download definitions
        </Button>
      )}
    </span>
  );
}

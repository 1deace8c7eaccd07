import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SchemaSetInfo } from '../../../electron/reference/schemas/loaded-set.ts';
import type { Message } from '../../../shared/model/message.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSchemaSets } from '../../platform/api/use-schema-sets.ts';
import { Button } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { Select } from '../../ui/fields.tsx';
import { ImportButton } from '../../ui/import-button.tsx';
import { Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';
import { SCHEMA_FILES, uploadSchemas } from './upload-schemas.ts';
import './schemas.css';

/** An address on the official site names the standard schema, which has already failed, and not a profile. */
function namedProfile({ schemaLocation }: Message): URL | undefined {
  const address = URL.parse(schemaLocation ?? '');
  return address && /^https?:$/.test(address.protocol) && !/(^|\.)datex2\.eu$/.test(address.hostname)
    ? address
    : undefined;
}

/** Offers to get the supplier's profile, tie the supplier to it and validate again. */
export function ProfileOffer({ message }: { message: Message }): ReactElement {
  const { id: messageId, schema, version } = message;
  const fits = ({ name, origin, datexVersion }: SchemaSetInfo): boolean =>
    origin !== 'official' && name !== schema && datexVersion === version;
  const atHand = useSchemaSets().data?.filter(fits) ?? [];
  const address = namedProfile(message);
  const adoption = useMutation({
    async mutationFn(obtain: () => Promise<SchemaSetInfo[]>) {
      const sets = await obtain();
      const name = (sets.find(fits) ?? sets[0])?.name ?? '';
      const { verdict } = await unwrap(api.schemas.ties.$post({ json: { messageId, name } }));
      toast(`The supplier is now tied to ${name}. This message is ${verdict}.`, {
        tone: verdict === 'valid' ? 'ok' : 'info',
      });
    },
  });
  async function fetchNamed(): Promise<void> {
    const text = `The message names ${address?.href}. That file, and those it imports from the same server, will be fetched.`;
    if (!(await confirm({ title: 'Fetch the supplier’s profile?', message: text, action: 'Fetch' }))) return;
    adoption.mutate(() => unwrap(api.schemas.imports.named.$post({ json: { messageId } })));
  }
  return (
    <Notice banner>
      <div className="row wrap profile-offer">
        <p>
          {schema ? 'It uses a national extension.' : 'It uses namespaces of its own.'} Validate it against the
          supplier’s profile.
        </p>
        {address && (
          <Button size="small" icon={Download} disabled={adoption.isPending} onClick={fetchNamed}>
            Fetch from {address.hostname}…
          </Button>
        )}
        <ImportButton
          size="small"
          label="Import profile…"
          accept={SCHEMA_FILES}
          busy={adoption.isPending}
          onFiles={(files) => adoption.mutate(() => uploadSchemas(files))}
        />
        {atHand.length > 0 && (
          <Select
            aria-label="Use a profile from the library"
            value=""
            options={[
              { value: '', label: 'From the library…' },
              ...atHand.map(({ name }) => ({ value: name, label: name })),
            ]}
            disabled={adoption.isPending}
            onChange={(chosen) => adoption.mutate(async () => atHand.filter(({ name }) => name === chosen))}
          />
        )}
      </div>
    </Notice>
  );
}

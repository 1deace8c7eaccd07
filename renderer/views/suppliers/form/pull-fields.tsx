import { useMutation } from '@tanstack/react-query';
import { type ReactElement, use } from 'react';
import { type PullSource, type SoapSource, takes422ForNothingNew } from '../../../../shared/model/supplier.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { Button } from '../../../ui/button.tsx';
import { Checkbox, Field, Select, TextArea } from '../../../ui/fields.tsx';
import { toast } from '../../../ui/toast.tsx';
import { AuthFields } from './auth-fields.tsx';
import { type FieldGroup, within } from './field-group.ts';
import { FlagField, LinesField, NumberField, TextField } from './inputs.tsx';
import { FormSecrets } from './secret-fields.tsx';
import { TlsFields } from './tls-fields.tsx';

interface Props {
  scope: FieldGroup<PullSource>;
}

export const VERSIONS = (['1', '2', '3'] as const).map((value) => ({ value, label: `Version ${value}` }));
const SOAP_VERSIONS = [
  { value: '', label: '1.1, or 1.2 if that is refused' },
  { value: '1.1', label: '1.1' },
  { value: '1.2', label: '1.2' },
] as const;
const INCREMENTS = [
  { value: '', label: 'Nothing: every answer is whole' },
  { value: 'numbered', label: 'Numbered files, counted in index.txt' },
  { value: 'modified-since', label: 'Deltas, in answer to If-Modified-Since' },
  { value: 'packets', label: 'Packets, one a request until 304' },
] as const;

/** A line without a colon gives a name that the settings refuse. */
function readHeader(line: string): [name: string, value: string] {
  const [, name = '', value = ''] = /^(.*?):(.*)/.exec(line) ?? [];
  return [name.trim(), value.trim()];
}

function readHeaders(text: string): Record<string, string> {
  const lines = text.split('\n').filter((line) => line.trim());
  return Object.fromEntries(lines.map(readHeader));
}

function WsdlButton({ scope, supplierId }: Props & { supplierId?: string }): ReactElement {
  const { typed } = use(FormSecrets);
  const reading = useMutation({
    mutationFn: () =>
      unwrap(api.suppliers.wsdl.$post({ json: { id: supplierId, name: 'WSDL', source: scope.value, secrets: typed } })),
    onSuccess({ endpoint, operation, ...call }) {
      scope.set({ body: undefined, ...call, kind: 'soap', url: endpoint });
      toast(`Found the operation ${operation}, and filled in its address and action.`);
    },
  });
  return (
    <Button busy={reading.isPending} onClick={() => reading.mutate()}>
      Read WSDL
    </Button>
  );
}

export function AddressFields({
  scope,
  supplierId,
  label = 'Address',
}: Props & { supplierId?: string; label?: string }): ReactElement {
  const source = scope.value;
  return (
    <>
      <TextField
        scope={scope}
        name="url"
        label={label}
        required
        placeholder={source.kind === 'soap' ? 'https://example.org/pull?wsdl' : 'https://example.org/content.xml'}
        hint={`${source.kind === 'soap' ? 'The service or its WSDL. ' : ''}A key or password in it is moved to the secrets. {{date:YYYYMMDD}} stands for today.`}
        after={/wsdl/i.test(source.url) && <WsdlButton scope={scope} supplierId={supplierId} />}
      />
      <AuthFields scope={scope} />
      <div className="field-row">
        <NumberField scope={scope} name="intervalSeconds" label="Poll every (seconds)" placeholder="60" />
        <NumberField scope={scope} name="timeoutSeconds" label="Time-out (seconds)" placeholder="30" />
        {source.kind === 'soap' && (
          <Field label="DATEX II">
            <Select value={source.version} options={VERSIONS} onChange={(version) => scope.set({ version })} />
          </Field>
        )}
      </div>
    </>
  );
}

function SoapFields({ scope }: { scope: FieldGroup<SoapSource> }): ReactElement {
  const { soapVersion = '' } = scope.value;
  return (
    <div className="field-row">
      <Field label="SOAP version">
        <Select
          value={soapVersion}
          options={SOAP_VERSIONS}
          onChange={(value) => scope.set({ soapVersion: value || undefined })}
        />
      </Field>
      <TextField scope={scope} name="action" label="SOAPAction" placeholder="The standard’s" />
    </div>
  );
}

export function BodyFields({ scope }: Props): ReactElement {
  const source = scope.value;
  const { kind, body = '' } = source;
  return (
    <>
      <Field label="Request body" error={scope.errorOf('body')}>
        <TextArea
          className="mono"
          rows={body ? 5 : 2}
          value={body}
          placeholder={kind === 'soap' ? 'The standard’s' : 'None. With one, the request is a POST.'}
          onChange={({ target }) => scope.set({ body: target.value || undefined })}
        />
      </Field>
      {source.kind === 'http' && body && (
        <TextField<typeof source>
          scope={{ ...scope, value: source }}
          name="contentType"
          label="Content type"
          placeholder="XML, JSON or a form, by how the body begins"
        />
      )}
    </>
  );
}

export function IncrementFields({ scope }: Props): ReactElement {
  const source = scope.value;
  return (
    <div className="field-row">
      <Field label="Between snapshots">
        <Select
          value={source.increments ?? ''}
          options={INCREMENTS}
          onChange={(value) => scope.set({ increments: value || undefined })}
        />
      </Field>
      {source.increments && (
        <NumberField scope={scope} name="fullPullSeconds" label="Snapshot every (seconds)" placeholder="3600" />
      )}
    </div>
  );
}

export function AdvancedPullFields({ scope }: Props): ReactElement {
  const source = scope.value;
  const headers = Object.entries(source.headers ?? {}).map((header) => header.join(': '));
  return (
    <>
      {source.kind === 'soap' && <SoapFields scope={{ ...scope, value: source }} />}
      <BodyFields scope={scope} />
      <LinesField
        scope={scope}
        name="headers"
        label="Extra headers"
        placeholder="Name: value"
        hint="One a line. A value that may be a key is moved to the secrets."
        initial={headers.join('\n')}
        read={readHeaders}
      />
      <TlsFields scope={within(scope, 'tls', source.tls ?? {})} side="client" />
      <div className="field-row">
        <TextField scope={scope} name="proxy" label="Proxy" placeholder="The app’s or the environment’s" />
        <NumberField scope={scope} name="requestsPerMinute" label="Most requests a minute" placeholder="No limit" />
      </div>
      <IncrementFields scope={scope} />
      <FlagField scope={scope} name="heartbeat" label="Watch the metadata.xml heartbeat beside the address" />
      <Checkbox
        label="Status 422 means that there is nothing new"
        checked={takes422ForNothingNew(source)}
        onChange={(nothingNewOn422) => scope.set({ nothingNewOn422 })}
      />
    </>
  );
}

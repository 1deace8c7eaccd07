import { Plus, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { originOf, pullSourceOf, resolveAddress } from '../../../../shared/contract/suppliers/addresses.ts';
import type { FurtherAddress, Source, SupplierSettings } from '../../../../shared/model/supplier.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Field, Select } from '../../../ui/fields.tsx';
import { AuthFields } from './auth-fields.tsx';
import type { FieldGroup } from './field-group.ts';
import { NumberField, TextField } from './inputs.tsx';
import { BodyFields, IncrementFields, VERSIONS } from './pull-fields.tsx';
import { UpdatesField } from './reading-fields.tsx';

const PROFILES = [
  { value: '', label: 'HTTP' },
  ...VERSIONS.map(({ value }) => ({ value, label: `SOAP, version ${value}` })),
] as const;

interface AddressProps {
  scope: FieldGroup<FurtherAddress>;
  main: Source;
  onRemove(): void;
}

function FurtherAddressFields({ scope, main, onRemove }: AddressProps): ReactElement {
  const { name, url, soap, auth } = scope.value;
  const { source } = resolveAddress(main, scope.value);
  const origin = originOf(url);
  const isElsewhere = origin !== undefined && origin !== originOf(pullSourceOf(main)?.url ?? '');
  return (
    <section className="further-address sunken stack" aria-label={`Address ${name}`}>
      <div className="field-row">
        <TextField scope={scope} name="name" label="Called" placeholder="table" required />
        <NumberField scope={scope} name="intervalSeconds" label="Poll every (seconds)" placeholder="60" />
        <IconButton icon={Trash2} label="Remove this address" onClick={onRemove} />
      </div>
      <TextField
        scope={scope}
        name="url"
        label="Further address"
        required
        hint={
          isElsewhere ? 'It is on another server, so the main address’s credentials are not sent to it.' : undefined
        }
      />
      <details open={Boolean(auth) || undefined}>
        <summary>More settings</summary>
        <div className="stack">
          {(isElsewhere || auth) && <AuthFields scope={{ ...scope, value: source }} />}
          <div className="field-row">
            <Field label="Pulled by">
              <Select
                value={soap ?? ''}
                options={PROFILES}
                onChange={(value) => scope.set({ soap: value || undefined })}
              />
            </Field>
            {soap && <TextField scope={scope} name="action" label="SOAPAction" placeholder="The standard’s" />}
            <UpdatesField value={scope.value.updates} onChange={(updates) => scope.set({ updates })} />
          </div>
          <BodyFields scope={{ ...scope, value: source }} />
          <IncrementFields scope={{ ...scope, value: source }} />
        </div>
      </details>
    </section>
  );
}

export function FurtherAddresses({ scope }: { scope: FieldGroup<SupplierSettings> }): ReactElement {
  const { addresses = [], source } = scope.value;
  const soap = source.kind === 'soap' ? source.version : undefined;
  const add = (): void => scope.set({ addresses: [...addresses, { name: '', url: '', intervalSeconds: 60, soap }] });
  return (
    <>
      <p className="muted">
        For a supplier that publishes in several places, such as a table by the day and its status by the minute. Each
        address is polled at its own pace. On the main address’s server it uses the same credentials and headers.
      </p>
      {addresses.map((address, index) => (
        <FurtherAddressFields
          key={index}
          main={source}
          scope={{
            value: address,
            set: (patch) => scope.set({ addresses: addresses.with(index, { ...address, ...patch }) }),
            errorOf: (name) => scope.errorOf(`addresses.${index}.${name}`),
          }}
          onRemove={() => scope.set({ addresses: addresses.toSpliced(index, 1) })}
        />
      ))}
      <div>
        <Button icon={Plus} onClick={add}>
          Add an address
        </Button>
      </div>
    </>
  );
}

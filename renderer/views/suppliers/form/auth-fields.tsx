import type { ReactElement } from 'react';
import { capitalised } from '../../../../shared/base/wording.ts';
import { AUTH_SECRET, writtenSecrets } from '../../../../shared/contract/suppliers/placeholders.ts';
import type { PullSource } from '../../../../shared/model/supplier.ts';
import { Field, Select } from '../../../ui/fields.tsx';
import { type FieldGroup, within } from './field-group.ts';
import { FlagField, TextField } from './inputs.tsx';
import { SecretField } from './secret-fields.tsx';

const METHODS: { value: string; label: string; blank: PullSource['auth'] }[] = [
  { value: 'none', label: 'None', blank: undefined },
  { value: 'basic', label: 'User name and password', blank: { kind: 'basic', user: '' } },
  { value: 'bearer', label: 'Bearer token', blank: { kind: 'bearer' } },
  { value: 'header', label: 'Key in a header', blank: { kind: 'header', name: '' } },
  { value: 'query', label: 'Key in the query', blank: { kind: 'query', name: '' } },
  { value: 'ws-security', label: 'WS-Security token', blank: { kind: 'ws-security', user: '' } },
];

export function AuthFields({ scope }: { scope: FieldGroup<PullSource> }): ReactElement {
  const { auth, kind } = scope.value;
  const secret = auth && AUTH_SECRET[auth.kind];
  return (
    <>
      <div className="field-row">
        <Field label="Authentication">
          <Select
            value={auth?.kind ?? 'none'}
            options={METHODS.filter(({ value }) => kind === 'soap' || value !== 'ws-security')}
            onChange={(method) => scope.set({ auth: METHODS.find(({ value }) => value === method)?.blank })}
          />
        </Field>
        {auth && 'user' in auth && (
          <TextField scope={within(scope, 'auth', auth)} name="user" label="User name" required />
        )}
        {auth && 'name' in auth && (
          <TextField
            scope={within(scope, 'auth', auth)}
            name="name"
            label={auth.kind === 'header' ? 'Header name' : 'Parameter name'}
            required
          />
        )}
        {secret && <SecretField name={secret} label={capitalised(secret)} />}
      </div>
      {auth?.kind === 'ws-security' && (
        <FlagField scope={within(scope, 'auth', auth)} name="digest" label="Send the password as a digest" />
      )}
      {writtenSecrets(scope.value).map(
        (name) => name !== secret && <SecretField key={name} name={name} label={`Value of {{${name}}}`} />,
      )}
    </>
  );
}

import type { ReactElement } from 'react';
import { capitalised } from '../../../../shared/base/wording.ts';
import { authSecrets, writtenSecrets } from '../../../../shared/contract/suppliers/placeholders.ts';
import type { OAuth, PullSource } from '../../../../shared/model/supplier.ts';
import { Field, Select } from '../../../ui/fields.tsx';
import { type FieldGroup, within } from './field-group.ts';
import { FlagField, TextField } from './inputs.tsx';
import { SecretField } from './secret-fields.tsx';

const METHODS: { value: string; label: string; blank: PullSource['auth'] }[] = [
  { value: 'none', label: 'None', blank: undefined },
  { value: 'basic', label: 'User name and password', blank: { kind: 'basic', user: '' } },
  { value: 'bearer', label: 'Bearer token', blank: { kind: 'bearer' } },
  { value: 'oauth2', label: 'OAuth 2', blank: { kind: 'oauth2', tokenUrl: '' } },
  { value: 'header', label: 'Key in a header', blank: { kind: 'header', name: '' } },
  { value: 'query', label: 'Key in the query', blank: { kind: 'query', name: '' } },
  { value: 'ws-security', label: 'WS-Security token', blank: { kind: 'ws-security', user: '' } },
];

function OAuthFields({ scope }: { scope: FieldGroup<OAuth> }): ReactElement {
  return (
    <>
      <TextField scope={scope} name="tokenUrl" label="Token address" placeholder="https://example.org/token" required />
      <div className="field-row">
        <TextField scope={scope} name="clientId" label="Client id" />
        {scope.value.clientId && <SecretField name="client-secret" label="Client secret" />}
        <TextField scope={scope} name="scope" label="Scope" />
      </div>
      <div className="field-row">
        <TextField
          scope={scope}
          name="user"
          label="User name"
          hint="Only where the supplier wants the password grant."
        />
        {scope.value.user && <SecretField name="password" label="Password" />}
      </div>
    </>
  );
}

export function AuthFields({ scope }: { scope: FieldGroup<PullSource> }): ReactElement {
  const { auth, kind } = scope.value;
  const [secret] = authSecrets({ auth });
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
        {(auth?.kind === 'basic' || auth?.kind === 'ws-security') && (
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
        {secret && auth?.kind !== 'oauth2' && <SecretField name={secret} label={capitalised(secret)} />}
      </div>
      {auth?.kind === 'oauth2' && <OAuthFields scope={within(scope, 'auth', auth)} />}
      {auth?.kind === 'ws-security' && (
        <FlagField scope={within(scope, 'auth', auth)} name="digest" label="Send the password as a digest" />
      )}
      {writtenSecrets(scope.value).map(
        (name) => name !== secret && <SecretField key={name} name={name} label={`Value of {{${name}}}`} />,
      )}
    </>
  );
}

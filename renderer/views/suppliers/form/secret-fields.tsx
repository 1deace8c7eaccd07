import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { createContext, type ReactElement, use, useState } from 'react';
import type { KeyStoreState, SecretState } from '../../../../electron/config/suppliers/secrets.ts';
import type { Connection } from '../../../../shared/contract/suppliers/addresses.ts';
import { secretsKept } from '../../../../shared/contract/suppliers/placeholders.ts';
import type { Supplier } from '../../../../shared/model/supplier.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { Checkbox, Field, Input } from '../../../ui/fields.tsx';

interface SecretsInForm {
  typed: Record<string, string>;
  /** Those that the supplier has, and keeps with this address. Their values never reach the window. */
  stored: Record<string, SecretState>;
  keyStore?: KeyStoreState;
  allowsPlain?: boolean;
  set(name: string, value: string): void;
}

interface SecretsDraft extends SecretsInForm {
  allowPlain(allowed: boolean): void;
  clear(): void;
  /** Saving and testing show whether the key store opens. */
  refresh(): void;
}

export const FormSecrets = createContext<SecretsInForm>({ typed: {}, stored: {}, set() {} });

export function useSecrets(saved: Supplier | undefined, draft: Connection): SecretsDraft {
  const id = saved?.id;
  const storage = useQuery({
    queryKey: ['suppliers', 'secret-storage', id],
    queryFn: () => unwrap(api.suppliers['secret-storage'].$get({ query: { id } })),
  });
  return useSecretsDraft(storage, secretsKept(saved, draft));
}

/** `kept` names the stored secrets that outlive saving the form as it is. */
export function useSecretsDraft(
  { data, refetch }: UseQueryResult<{ keyStore: KeyStoreState; secrets: Record<string, SecretState> }>,
  kept: string[],
): SecretsDraft {
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [allowsPlain, allowPlain] = useState(false);

  return {
    typed,
    stored: Object.fromEntries(Object.entries(data?.secrets ?? {}).filter(([name]) => kept.includes(name))),
    keyStore: data?.keyStore,
    allowsPlain,
    allowPlain,
    set: (name, value) => setTyped(({ [name]: _, ...others }) => (value ? { ...others, [name]: value } : others)),
    clear: () => setTyped({}),
    refresh: () => void refetch(),
  };
}

const STORED: Record<SecretState, string> = {
  encrypted: 'Encrypted with the system’s key store.',
  locked: 'Encrypted, and cannot be opened here.',
  plain: 'Stored as plain text.',
  environment: 'Set by an environment variable, which goes first.',
  memory: 'Kept until the viewer stops.',
};

function hintFor(name: string, { typed, stored, keyStore, allowsPlain }: SecretsInForm): string | undefined {
  const state = Object.hasOwn(stored, name) ? stored[name] : undefined;
  if (state && (!typed[name] || state === 'environment')) return STORED[state];
  if (!keyStore) return undefined;
  if (keyStore === 'present') return 'Will be encrypted with the system’s key store.';
  if (allowsPlain || state === 'plain' || (keyStore === 'none' && !state)) return 'Will be stored as plain text.';
  return keyStore === 'none' ? 'Will be kept until the viewer stops.' : 'Cannot be encrypted at present.';
}

export function SecretField({ name, label }: { name: string; label: string }): ReactElement {
  const secrets = use(FormSecrets);
  return (
    <Field label={label} hint={hintFor(name, secrets)}>
      <Input
        type="password"
        autoComplete="new-password"
        value={secrets.typed[name] ?? ''}
        placeholder={Object.hasOwn(secrets.stored, name) ? 'Stored; type to replace it' : undefined}
        onChange={({ target }) => secrets.set(name, target.value)}
      />
    </Field>
  );
}

/** Shown only where a secret would be kept less safely than the user expects. */
export function PlainTextChoice({ secrets, isRefused }: { secrets: SecretsDraft; isRefused: boolean }) {
  const { typed, stored, keyStore, allowsPlain = false } = secrets;
  const states = Object.keys(typed).map((name) => stored[name]);
  const isNeeded =
    keyStore === 'unavailable'
      ? isRefused || allowsPlain || states.some((state) => state !== 'plain')
      : keyStore === 'none' && states.some((state) => state === 'locked' || state === 'memory');
  if (!isNeeded) return null;
  return (
    <Checkbox
      label="Store as plain text"
      hint="In the data folder, where any program that runs as you can read it."
      checked={allowsPlain}
      onChange={secrets.allowPlain}
    />
  );
}

import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { z } from 'zod';
import type { GivenSecrets } from '../../../electron/exchange/publish/kept/editing.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { messageOf } from '../suppliers/form/draft.ts';
import type { FieldGroup } from '../suppliers/form/field-group.ts';
import { useSecretsDraft } from '../suppliers/form/secret-fields.tsx';

interface FormSetup<Settings> {
  schema: z.ZodType<Settings>;
  initial: Settings;
  /** Whose stored secrets to show; empty for a new one. */
  owner: { id?: string; partnerId?: string };
  keptSecrets(draft: Settings): string[];
  /** The name where none is typed. */
  suggestName(draft: Settings): string;
  save(form: Settings & GivenSecrets): Promise<string>;
  onSaved(id: string): void;
}

export interface Form<Settings> {
  scope: FieldGroup<Settings>;
  secrets: ReturnType<typeof useSecretsDraft>;
  submit(): void;
  isSaving: boolean;
  refusal: Error | null;
}

/** The state of the form for a publication or a partner. */
export function useForm<Settings extends { name: string }>(setup: FormSetup<Settings>): Form<Settings> {
  const { schema, owner } = setup;
  const [draft, setDraft] = useState(setup.initial);
  const [showsErrors, setShowsErrors] = useState(false);
  const storage = useQuery({
    queryKey: ['publications', 'secret-storage', owner],
    queryFn: () => unwrap(api.publications['secret-storage'].$get({ query: owner })),
  });
  const secrets = useSecretsDraft(storage, setup.keptSecrets(draft));
  const save = useMutation({
    mutationFn: setup.save,
    onSuccess: setup.onSaved,
    onError: secrets.refresh,
    meta: { quiet: true },
  });
  const { data, error } = schema.safeParse({ ...draft, name: draft.name.trim() || setup.suggestName(draft) });
  return {
    secrets,
    isSaving: save.isPending,
    refusal: save.error,
    scope: {
      value: draft,
      set(patch) {
        setDraft((before) => ({ ...before, ...patch }));
        save.reset();
      },
      errorOf(name) {
        const issue = error?.issues.find(({ path }) => `${path.join('.')}.`.startsWith(`${name}.`));
        return showsErrors && issue ? messageOf(issue) : undefined;
      },
    },
    submit() {
      setShowsErrors(true);
      if (data) save.mutate({ ...data, secrets: secrets.typed, allowPlainSecrets: secrets.allowsPlain });
    },
  };
}

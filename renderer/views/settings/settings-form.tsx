import { type ReactElement, type ReactNode, useState } from 'react';
import type { z } from 'zod';
import { type Settings, settingsSchema } from '../../../shared/model/settings.ts';
import { useSaveSettings } from '../../platform/api/use-settings.ts';
import { Button } from '../../ui/button.tsx';
import { Field, Input } from '../../ui/fields.tsx';
import { Form } from '../../ui/form.tsx';
import { toast } from '../../ui/toast.tsx';

export const MEBIBYTE = 1024 * 1024;

type Issue = z.core.$ZodIssue;

export interface Draft {
  values: Settings;
  change(values: Partial<Settings>): void;
  /** What is wrong with the setting at a path such as `baseMap.url`, once the user has tried to save. */
  errorAt(path: string): Issue | undefined;
}

interface SettingsFormProps {
  settings: Settings;
  /** What "Restore defaults" fills in. */
  defaults?: Partial<Settings>;
  /** Asks the user to confirm a change that loses data. */
  approve?(values: Settings): Promise<boolean>;
  children(draft: Draft): ReactNode;
}

/** For settings that are typed: they take effect together, and only when they are saved. */
export function SettingsForm({ settings, defaults, approve, children }: SettingsFormProps): ReactElement {
  const [changes, setChanges] = useState<Partial<Settings>>({});
  const [tried, setTried] = useState(false);
  const save = useSaveSettings();
  const values = { ...settings, ...changes };
  const issues = settingsSchema.safeParse(values).error?.issues ?? [];
  const differs = (other: Partial<Settings>): boolean =>
    JSON.stringify({ ...values, ...other }) !== JSON.stringify(values);
  const isChanged = JSON.stringify(values) !== JSON.stringify(settings);

  function discard(): void {
    setChanges({});
    setTried(false);
  }

  async function submit(): Promise<void> {
    setTried(true);
    if (issues.length > 0 || (approve && !(await approve(values)))) return;
    // In a merge patch it takes null to clear a setting.
    const patch = Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, value ?? null]));
    save.mutate(patch, {
      onSuccess() {
        discard();
        toast('Settings saved.');
      },
    });
  }

  const draft: Draft = {
    values,
    change: (more) => setChanges({ ...changes, ...more }),
    errorAt: (path) => (tried ? issues.find((issue) => issue.path.join('.') === path) : undefined),
  };
  return (
    <Form className="settings-form stack" noValidate onSubmit={submit}>
      {children(draft)}
      <div className="row">
        <Button type="submit" variant="primary" disabled={!isChanged} busy={save.isPending}>
          Save
        </Button>
        {isChanged && <Button onClick={discard}>Discard</Button>}
        {defaults && differs(defaults) && (
          <Button variant="ghost" onClick={() => draft.change(defaults)}>
            Restore defaults
          </Button>
        )}
        {isChanged && <span className="muted">Not saved yet.</span>}
      </div>
    </Form>
  );
}

interface NumberFieldProps {
  label: string;
  hint: string;
  /** How many of the setting's units make one of the field's, as with bytes shown in MiB. */
  scale?: number;
  value: number;
  error: Issue | undefined;
  onChange(value: number): void;
}

function inFieldUnits(issue: Issue, value: number, scale: number): string {
  if (!(value > 0)) return 'Give a number above 0.';
  if (issue.code === 'too_big') return `Give at most ${Math.floor(Number(issue.maximum) / scale)}.`;
  if (issue.code === 'too_small') return `Give at least ${Number(issue.minimum) / scale}.`;
  return 'Give a whole number.';
}

export function NumberField({ label, hint, scale = 1, value, error, onChange }: NumberFieldProps): ReactElement {
  const isEmpty = Number.isNaN(value);
  return (
    <Field label={label} hint={hint} error={error && inFieldUnits(error, value, scale)}>
      <Input
        type="number"
        step="any"
        value={isEmpty ? '' : Number((value / scale).toFixed(3))}
        onChange={({ target: { valueAsNumber } }) =>
          onChange(scale === 1 ? valueAsNumber : Math.round(valueAsNumber * scale))
        }
      />
    </Field>
  );
}

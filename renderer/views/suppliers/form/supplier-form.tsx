import { useMutation } from '@tanstack/react-query';
import { Stethoscope } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Preset } from '../../../../electron/config/suppliers/presets.ts';
import { pulledAddresses } from '../../../../shared/contract/suppliers/addresses.ts';
import type { Supplier, SupplierSettings } from '../../../../shared/model/supplier.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Notice } from '../../../ui/states.tsx';
import { TrialResult, testAddresses } from '../trial-result.tsx';
import { checkDraft, NEW_SUPPLIER } from './draft.ts';
import type { FieldGroup } from './field-group.ts';
import { type FormTab, FormTabs, tabOf } from './form-tabs.tsx';
import { PresetList } from './preset-list.tsx';
import { FormSecrets, PlainTextChoice, useSecrets } from './secret-fields.tsx';

interface SupplierFormProps {
  /** Missing for a new one. */
  supplier?: Supplier;
  onClose(savedId?: string): void;
}

type Form = SupplierSettings & { id?: string; secrets: Record<string, string>; allowPlainSecrets?: boolean };

const saveForm = ({ id, ...json }: Form): Promise<{ supplier: Supplier }> =>
  unwrap(id ? api.suppliers[':id'].$put({ param: { id }, json }) : api.suppliers.$post({ json }));

const settingsOf = ({ id: _, ...settings }: Supplier): SupplierSettings => settings;

export function SupplierForm({ supplier, onClose }: SupplierFormProps): ReactElement {
  const [draft, setDraft] = useState(supplier ? settingsOf(supplier) : NEW_SUPPLIER);
  const [preset, setPreset] = useState<Preset>();
  const [tab, setTab] = useState<FormTab>(supplier?.source.kind === 'file' ? 'Reading' : 'Connection');
  const [showsErrors, setShowsErrors] = useState(false);
  const secrets = useSecrets(supplier, draft);
  const save = useMutation({
    mutationFn: saveForm,
    onSuccess: (saved) => onClose(saved.supplier.id),
    onSettled: secrets.refresh,
    meta: { quiet: true },
  });
  const test = useMutation({
    mutationFn: (json: Form) => testAddresses(json),
    onSettled: secrets.refresh,
    meta: { quiet: true },
  });
  const { settings, errors } = checkDraft(draft);

  const scope: FieldGroup<SupplierSettings> = {
    value: draft,
    set(patch) {
      setDraft((before) => ({ ...before, ...patch }));
      test.reset();
      save.reset();
    },
    errorOf: (name) => (showsErrors ? errors.find(([path]) => `${path}.`.startsWith(`${name}.`))?.[1] : undefined),
  };

  function send(mutate: (form: Form) => void): void {
    setShowsErrors(true);
    if (settings)
      mutate({ ...settings, id: supplier?.id, secrets: secrets.typed, allowPlainSecrets: secrets.allowsPlain });
    else setTab(tabOf(errors[0]?.[0] ?? ''));
  }

  function choose(next?: Preset): void {
    setPreset(next);
    setDraft(next?.settings ?? NEW_SUPPLIER);
    setTab('Connection');
    setShowsErrors(false);
    secrets.clear();
    test.reset();
  }

  const footer = (
    <>
      {pulledAddresses(draft).length > 0 && (
        <Button icon={Stethoscope} busy={test.isPending} onClick={() => send(test.mutate)}>
          Test this supplier
        </Button>
      )}
      <span className="spacer" />
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button type="submit" variant="primary" busy={save.isPending}>
        {supplier ? 'Save' : 'Add'}
      </Button>
    </>
  );
  const refusal = save.error ?? test.error;
  return (
    <Dialog
      size="large"
      title={supplier ? `Edit ${supplier.name}` : 'Add supplier'}
      footer={footer}
      onSubmit={() => send(save.mutate)}
      onClose={() => onClose()}
    >
      <div className="supplier-form">
        <div className="fill stack">
          <FormSecrets value={secrets}>
            <FormTabs key={preset?.settings.name} scope={scope} supplierId={supplier?.id} tab={tab} onTab={setTab} />
          </FormSecrets>
          {preset && tab === 'Connection' && !test.data && (
            <Notice>
              {preset.note} This preset has not been tried live. Nothing is contacted until you test or add it.
            </Notice>
          )}
          {refusal && <Notice tone="error">{refusal.message}</Notice>}
          <PlainTextChoice secrets={secrets} isRefused={save.isError} />
          {test.data && <TrialResult trials={test.data} />}
        </div>
        {!supplier && <PresetList chosen={preset} onChoose={choose} />}
      </div>
    </Dialog>
  );
}

import type { ReactElement } from 'react';
import type { Settings } from '../../../shared/model/settings.ts';
import { Field, Input } from '../../ui/fields.tsx';
import { SettingsForm } from './settings-form.tsx';

export function NetworkSection({ settings }: { settings: Settings }): ReactElement {
  return (
    <SettingsForm settings={settings}>
      {({ values, change, errorAt }) => (
        <Field
          label="Proxy"
          hint="For suppliers, schemas and map tiles, such as http://proxy.example:3128. Left empty, HTTPS_PROXY, HTTP_PROXY and NO_PROXY in the environment apply. A supplier can have a proxy of its own."
          error={errorAt('proxy')?.message}
        >
          <Input
            value={values.proxy ?? ''}
            onChange={({ target }) => change({ proxy: target.value.trim() || undefined })}
          />
        </Field>
      )}
    </SettingsForm>
  );
}

import { useMutation } from '@tanstack/react-query';
import { Download, Ellipsis, RefreshCw, Upload } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import type { Transfer } from '../../../electron/config/suppliers/editing.ts';
import { unknownRuleWarnings } from '../../../shared/rules/unknown-rules.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { saveText } from '../../platform/desktop/download.ts';
import { IconButton } from '../../ui/button.tsx';
import { errorText, plural } from '../../ui/format.ts';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { toast } from '../../ui/toast.tsx';

async function importFile(file: File): Promise<void> {
  try {
    const json: Transfer = JSON.parse(await file.text());
    const imported = await unwrap(api.suppliers.import.$post({ json }));
    toast(`Imported ${plural(imported.length, 'supplier')}. A settings file holds no passwords or keys.`);
    const warnings = unknownRuleWarnings(imported);
    if (warnings.length) toast(warnings.join(' '), { tone: 'warning' });
  } catch (error) {
    const reason = error instanceof SyntaxError ? 'It is not JSON.' : errorText(error);
    throw new Error(`${file.name} could not be imported. ${reason}`);
  }
}

async function exportFile(): Promise<void> {
  await saveText('suppliers.json', `${JSON.stringify(await unwrap(api.suppliers.export.$get()), null, 2)}\n`);
}

/** Actions on all suppliers at once. */
export function SettingsMenu(): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const pollAll = useMutation({ mutationFn: () => unwrap(api.suppliers.poll.$post()) });
  const importing = useMutation({ mutationFn: importFile });
  const exporting = useMutation({ mutationFn: exportFile });
  return (
    <>
      <Menu trigger={<IconButton icon={Ellipsis} label="More for all suppliers" />}>
        <MenuItem icon={RefreshCw} onSelect={() => pollAll.mutate()}>
          Poll all now
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Upload} onSelect={() => picker.current?.click()}>
          Import settings…
        </MenuItem>
        <MenuItem icon={Download} onSelect={() => exporting.mutate()}>
          Export settings…
        </MenuItem>
      </Menu>
      <input
        ref={picker}
        type="file"
        accept=".json"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) importing.mutate(target.files[0]);
          target.value = '';
        }}
      />
    </>
  );
}

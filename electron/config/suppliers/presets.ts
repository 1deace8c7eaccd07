import presets from '../../../resources/presets.json' with { type: 'json' };
import { secretNames } from '../../../shared/contract/suppliers/placeholders.ts';
import { type SupplierSettings, supplierSettingsSchema } from '../../../shared/model/supplier.ts';

/** A known supplier's settings, filled in as far as they are the same for everybody. */
export interface Preset {
  /** ISO 3166, in lower case. */
  country: string;
  note: string;
  /** The user must get a key, an account or a subscription from the supplier. */
  needsKey: boolean;
  settings: SupplierSettings;
}

export const PRESETS: Preset[] = presets.map(({ country, note, ...preset }) => {
  const settings = supplierSettingsSchema.parse(preset.settings);
  return {
    country,
    note,
    settings,
    needsKey: settings.source.kind === 'push' || secretNames(settings).length > 0,
  };
});

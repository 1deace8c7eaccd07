import { useQuery } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Preset } from '../../../../electron/config/suppliers/presets.ts';
import { api, unwrap } from '../../../platform/api/client.ts';

const countries = new Intl.DisplayNames('en', { type: 'region' });

export function PresetList({ chosen, onChoose }: { chosen?: Preset; onChoose(preset?: Preset): void }): ReactElement {
  const { data: presets = [] } = useQuery({
    queryKey: ['presets'],
    queryFn: () => unwrap(api.suppliers.presets.$get()),
  });
  const byCountry = Map.groupBy(presets, ({ country }) => countries.of(country.toUpperCase()) ?? country);
  return (
    <nav className="presets sunken" aria-label="Known suppliers">
      <h3>Start from</h3>
      <button type="button" className="row" aria-pressed={!chosen} onClick={() => onChoose()}>
        A blank form
      </button>
      {[...byCountry].map(([country, group]) => (
        <div key={country}>
          <h4 className="eyebrow">{country}</h4>
          {group.map((preset) => (
            <button
              key={preset.settings.name}
              type="button"
              className="row"
              aria-pressed={preset === chosen}
              onClick={() => onChoose(preset)}
            >
              <span className="spacer">{preset.settings.name}</span>
              {preset.needsKey && (
                <span className="row small muted">
                  <KeyRound size={12} aria-hidden />
                  needs a key
                </span>
              )}
            </button>
          ))}
        </div>
      ))}
    </nav>
  );
}

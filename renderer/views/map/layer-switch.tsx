import './layer-switch.css';
import { Pin } from 'lucide-react';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { openRoute, useRoute } from '../../platform/navigation.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { PUBLICATION_TYPES } from '../../publications/registry.ts';
import type { PublicationUi } from '../../publications/type.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { formatCount } from '../../ui/format.ts';

/** The layers that stay on the map while another is listed. */
export const keptLayers = createCell<string[]>([]);

interface LayerSwitchProps {
  chosen: PublicationUi;
  /** In the order of the registry. */
  counts: (number | undefined)[];
}

/** Offers the layers that hold something. With situations alone it takes no room. */
export function LayerSwitch({ chosen, counts }: LayerSwitchProps): ReactElement | null {
  const { recording } = useRoute('situations');
  const kept = useCell(keptLayers);
  const all = PUBLICATION_TYPES.map((type, index) => ({ type, count: counts[index] }));
  const offered = [...all.slice(-1), ...all.slice(0, -1)].filter(
    ({ type, count }) => count !== undefined || type === chosen,
  );
  const position = offered.findIndex(({ type }) => type === chosen);
  const addressAt = (index: number): string =>
    routeTo('situations', { recording, layer: index === 0 ? undefined : offered[index]?.type.name });
  useKeys({ n: () => openRoute(addressAt((position + 1) % offered.length)) });
  if (offered.length < 2) return null;
  return (
    <nav className="layer-switch tabs-bar row" aria-label="Layers">
      <div className="tabs-list fill">
        {offered.map(({ type: { name, title, icon: Icon }, count = 0 }, index) => (
          <a key={name} className="tab" href={addressAt(index)} aria-current={index === position && 'true'}>
            <Icon size={14} aria-hidden />
            {title}
            <span className="muted small numeric">{formatCount(count)}</span>
            {kept.includes(name) && <Pin size={12} role="img" aria-label="kept on the map" />}
          </a>
        ))}
      </div>
      {position > 0 && (
        <Checkbox
          label="Keep on the map"
          checked={kept.includes(chosen.name)}
          onChange={(on) => keptLayers.set(on ? [...kept, chosen.name] : kept.filter((name) => name !== chosen.name))}
        />
      )}
    </nav>
  );
}

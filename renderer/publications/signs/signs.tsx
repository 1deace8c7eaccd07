import { Signpost } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SignFace } from '../../../shared/publications/signs/face.ts';
import { layer } from '../../../shared/publications/signs/layer.ts';
import { Notice } from '../../ui/states.tsx';
import { type Colouring, type ItemState, type LayerStyle, NO_DATA, type OverviewProps } from '../items/style.ts';
import { firstValue, formatValue, inWords } from '../items/values.ts';
import { Face } from './face.tsx';

const FAULTY: ItemState = { label: 'Faulty', level: 'bad' };
const SHOWING: ItemState = { label: 'Showing', level: 'fair' };
const BLANK: ItemState = { label: 'Blank', level: 'off' };

const byDisplay: Colouring = {
  name: 'text',
  title: 'Display',
  states: [SHOWING, FAULTY, BLANK],
  read([{ summary }]) {
    const { status, text, pictograms } = summary;
    const shown =
      (text &&
        String(text)
          .trim()
          .replace(/\s*\n\s*/g, ' / ')) ||
      (pictograms && formatValue(pictograms));
    if (status === 'notWorking') return { state: FAULTY, value: FAULTY.label };
    if (status === 'blank' || status === 'covered') return { state: BLANK, value: inWords(status) };
    if (!shown && !status) return { state: NO_DATA, value: null };
    return { state: SHOWING, value: shown || 'An image', text: shown || 'An image' };
  },
};

function Overview({ item }: OverviewProps): ReactElement {
  const status = firstValue(item.values, 'status');
  const pages = (item.details as SignFace | undefined)?.pages ?? [];
  if (!item.origins.status) return <p className="muted">No status has come for this sign.</p>;
  return (
    <>
      {status === 'notWorking' && (
        <Notice tone="warning">The sign is not working. Drivers may not see what it was set to.</Notice>
      )}
      {(pages.length > 0 ? pages : [{ lines: [], pictograms: [] }]).map((page, index) => (
        <Face key={index} page={page} caption={pages.length > 1 ? `Page ${index + 1} of ${pages.length}` : undefined} />
      ))}
    </>
  );
}

export const signs: LayerStyle = { layer, icon: Signpost, colouringsFor: () => [byDisplay], Overview };

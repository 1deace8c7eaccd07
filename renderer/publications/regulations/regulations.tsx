import { Ban } from 'lucide-react';
import type { ReactElement } from 'react';
import { capitalised } from '../../../shared/base/wording.ts';
import { describeValidity } from '../../../shared/datex/validity/describe.ts';
import { statusByTimes } from '../../../shared/datex/validity/status.ts';
import { layer } from '../../../shared/publications/regulations/layer.ts';
import { Facts } from '../../ui/facts.tsx';
import type { Colouring, ItemState, LayerStyle, OverviewProps } from '../items/style.ts';
import { numberOf, withUnit } from '../items/values.ts';

const IN_FORCE: ItemState = { label: 'In force', level: 'bad' };
const LATER: ItemState = { label: 'Not yet in force', level: '3', hollow: true };
const PAUSED: ItemState = { label: 'Not at present', level: 'fair', hollow: true };
const OVER: ItemState = { label: 'No longer in force', level: 'off', hollow: true };
const STATES: Record<string, ItemState> = { active: IN_FORCE, planned: LATER, expired: OVER };

const byValidity: Colouring = {
  name: 'status',
  title: 'Status',
  states: [IN_FORCE, PAUSED, LATER, OVER],
  read([{ validity = {}, summary }], at) {
    const state = STATES[validity.status ?? statusByTimes(validity, at)] ?? PAUSED;
    return { state, value: state.label, brief: numberOf(summary['speed-limit'])?.toString() };
  },
};

function Overview({ item: { validity }, rows: [{ summary }], at }: OverviewProps): ReactElement {
  const limit = summary['speed-limit'];
  return (
    <Facts
      className="item-figures"
      facts={[
        ['Kind', summary.kind && capitalised(String(summary.kind))],
        ['Speed limit', limit && withUnit(limit, { unit: 'km/h' })],
        ['In force', validity ? describeValidity(validity, at) : 'No times given'],
        ['Issued by', summary.authority],
      ]}
    />
  );
}

export const regulations: LayerStyle = { layer, icon: Ban, colouringsFor: () => [byValidity], Overview };

import { type ReactElement, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { plainRoad } from '../../../shared/locations/road-name.ts';
import { DEFAULT_FILTER, type Filter, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSavedViews } from '../../platform/api/use-saved-views.ts';
import { openRoute } from '../../platform/navigation.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Input, Select } from '../../ui/fields.tsx';
import { plural } from '../../ui/format.ts';
import { toast, toastError } from '../../ui/toast.tsx';
import { askToNotify } from '../../widgets/alerts/announce.ts';
import { visibleArea } from '../../widgets/map/map-state.ts';
import { drawZone } from './map/zone-drawing.tsx';
import type { SituationsViewModel } from './view-model.ts';

const SUBJECTS: { value: string; filter: Partial<Filter> }[] = [
  { value: 'Accidents', filter: { kind: ['accident'] } },
  {
    value: 'Accidents, obstructions and closures',
    filter: { kind: ['accident', 'obstruction', 'closure'], status: ['active'] },
  },
  { value: 'High severity', filter: { severity: ['high', 'highest'] } },
  { value: 'Everything', filter: {} },
];

const PLACES = [
  { value: 'anywhere', label: 'Anywhere' },
  { value: 'in-sight', label: 'In the area in sight' },
  { value: 'area', label: 'In an area that I draw' },
  { value: 'corridor', label: 'In a corridor that I draw along a road' },
  { value: 'road', label: 'On a road, by its number' },
] as const;

async function startAlert(name: string, filter: Filter): Promise<void> {
  const { id } = await unwrap(api.views.$post({ json: { name, filter, alert: true } }));
  const action = { label: 'Show', run: () => openRoute(routeTo('situations', { view: id })) };
  toast(`“${name}” will alert you`, { detail: 'The records that are in it now raise no alert.', action });
}

/** Saves a view that alerts, and leaves the list as it is. */
export function NewAlertDialog({ model, onClose }: { model: SituationsViewModel; onClose(): void }): ReactElement {
  const own = isSameFilter(model.filter, DEFAULT_FILTER)
    ? []
    : [{ value: 'What the list is filtered to', filter: model.filter }];
  const subjects = [...SUBJECTS, ...own];
  const [subject, setSubject] = useState('Accidents');
  const [place, setPlace] = useState<(typeof PLACES)[number]['value']>('anywhere');
  const [typedRoad, setRoad] = useState('');
  const [typedName, setName] = useState<string>();
  const road = plainRoad(typedRoad.trim());
  const placeWords = {
    anywhere: '',
    'in-sight': 'in my area',
    area: 'in my area',
    corridor: 'in my corridor',
    road: `on ${road}`,
  };
  const name = (typedName ?? `${subject} ${placeWords[place]}`).trim();
  const isTaken = useSavedViews().some((view) => view.name.toLowerCase() === name.toLowerCase());
  const isDrawn = place === 'area' || place === 'corridor';
  const unnamed = place === 'road' ? model.all.filter((entry) => !entry.road).length : 0;

  function submit(): void {
    if (isTaken || !name) return;
    askToNotify();
    const chosen = subjects.find(({ value }) => value === subject)?.filter;
    const start = (where: Partial<Filter>): void =>
      void startAlert(name, { ...DEFAULT_FILTER, ...chosen, ...where }).catch(toastError);
    onClose();
    if (isDrawn) drawZone(place, (zone) => start({ zone }));
    else start({ anywhere: {}, 'in-sight': { area: visibleArea.get() }, road: { road: [road] } }[place]);
  }

  return (
    <Dialog
      size="small"
      title="New alert"
      description="It tells you when a record appears or worsens."
      onClose={onClose}
      onSubmit={submit}
      action={{ children: isDrawn ? 'Draw it on the map' : 'Start the alert' }}
    >
      <Field label="What">
        <Select
          value={subject}
          options={subjects.map(({ value }) => ({ value, label: value }))}
          onChange={setSubject}
        />
      </Field>
      <Field
        label="Where"
        hint={isDrawn || place === 'in-sight' ? 'A record without a position is in no area.' : undefined}
      >
        <Select value={place} options={[...PLACES]} onChange={setPlace} />
      </Field>
      {place === 'road' && (
        <Field
          label="Road"
          hint={
            unnamed > 0
              ? `No road is named in ${plural(unnamed, 'record')}, which this would miss. A corridor goes by position.`
              : undefined
          }
        >
          <Input required maxLength={50} value={typedRoad} onChange={({ target }) => setRoad(target.value)} />
        </Field>
      )}
      <Field label="Name" error={isTaken ? 'A view has this name already.' : undefined}>
        <Input required maxLength={100} value={typedName ?? name} onChange={({ target }) => setName(target.value)} />
      </Field>
    </Dialog>
  );
}

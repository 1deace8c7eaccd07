import { useMutation } from '@tanstack/react-query';
import { Download, FilterX, Pentagon, Route, SquareDashed } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Kind, Severity } from '../../../shared/model/record.ts';
import type { Entry } from '../../../shared/publications/situations/filter/entry.ts';
import { DEFAULT_FILTER, type Filter, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import { api } from '../../platform/api/client.ts';
import { useCell } from '../../platform/cell.ts';
import { download } from '../../platform/desktop/download.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { SearchInput } from '../../ui/fields.tsx';
import { FilterPopover } from '../../ui/filter-popover.tsx';
import { plural } from '../../ui/format.ts';
import { ButtonMenu, MenuItem, MenuLabel } from '../../ui/menu.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { moveFocusToList } from '../../ui/virtual-list.tsx';
import { visibleArea } from '../../widgets/map/map-state.ts';
import { ChangesButton } from './changes/changes-button.tsx';
import { FacetFilter, FacetOptions } from './facet-filter.tsx';
import { KIND_LABELS, SEVERITY_LABELS, SRTI_LABELS, STATUS_LABELS } from './labels.ts';
import { drawZone, type ZoneKind } from './map/zone-drawing.tsx';
import { SavedViewsMenu } from './saved-views-menu.tsx';
import { RecordSymbol } from './symbol.tsx';
import { changeFilter, currentFilter, type SituationsViewModel } from './view-model.ts';

const POSITION_LABELS = { placed: 'On the map', unplaced: 'Without a position' };
const EXPORTS = [
  { format: 'geojson', label: 'GeoJSON', hint: '.geojson' },
  { format: 'detours', label: 'GeoJSON of their detours', hint: '.geojson' },
  { format: 'csv', label: 'CSV', hint: 'commas' },
  { format: 'csv-semicolon', label: 'CSV for a decimal comma', hint: 'semicolons' },
  { format: 'xml', label: 'The messages received', hint: '.zip' },
];

function PlaceFilter({ filter, entries }: { filter: Filter; entries: readonly Entry[] }): ReactElement {
  const position = POSITION_LABELS[filter.position[0] as keyof typeof POSITION_LABELS];
  const [open, setOpen] = useState(false);
  const shape = filter.zone?.metres ? 'corridor' : (filter.area ?? filter.zone) && 'area';
  const choice = shape ?? (filter.position.length === 1 && position.toLowerCase());
  function draw(kind: ZoneKind): void {
    setOpen(false);
    drawZone(kind, (zone) => changeFilter({ zone, area: undefined, position: [] }));
  }
  const keepToArea = (): void => changeFilter({ area: visibleArea.get(), zone: undefined, position: [] });
  return (
    <FilterPopover
      label="Place"
      choice={choice || undefined}
      action={{ children: 'Only the area in sight', icon: SquareDashed, onClick: keepToArea }}
      onReset={() => changeFilter({ area: undefined, zone: undefined, position: [] })}
      open={open}
      onOpenChange={setOpen}
    >
      <FacetOptions facet="position" label="Position" names={POSITION_LABELS} filter={filter} entries={entries} />
      <div className="zone-buttons">
        <Button variant="ghost" icon={Pentagon} onClick={() => draw('area')}>
          Draw an area
        </Button>
        <Button variant="ghost" icon={Route} onClick={() => draw('corridor')}>
          Draw a corridor along a road
        </Button>
      </div>
    </FilterPopover>
  );
}

function ExportMenu({ filter, model }: { filter: Filter; model: SituationsViewModel }): ReactElement {
  const { time, shown, suppliers, frozen } = model;
  const supplier = filter.supplier.length ? filter.supplier : suppliers.map(({ supplier }) => supplier.id);
  const moment = time.mode === 'live' ? undefined : time.at;
  const recorded = time.playback && { asOf: time.playback.step?.asOf, frozen };
  const { mutate: save, isPending } = useMutation({
    mutationFn: (format: string) =>
      download(api.records.export.$url(), { format, filter: { ...filter, supplier }, moment, ...recorded }),
  });
  const hasDetours = useMemo(() => shown.some(({ row }) => row.summary.detourBounds), [shown]);
  return (
    <ButtonMenu label="Export" icon={Download} busy={isPending} disabled={shown.length === 0}>
      <MenuLabel>{`The ${plural(shown.length, 'record')} in the list`}</MenuLabel>
      {EXPORTS.filter(({ format }) => format !== 'detours' || hasDetours).map(({ format, label, hint }) => (
        <MenuItem key={format} hint={hint} onSelect={() => save(format)}>
          {label}
        </MenuItem>
      ))}
    </ButtonMenu>
  );
}

export function FilterBar({ model }: { model: SituationsViewModel }): ReactElement {
  const filter = useCell(currentFilter);
  const common = { filter, entries: model.all };
  const supplierNames = Object.fromEntries(model.suppliers.map(({ supplier }) => [supplier.id, supplier.name]));
  return (
    <Toolbar className="filter-bar">
      <SavedViewsMenu filter={filter} />
      <SearchInput
        label="Search records"
        maxLength={500}
        value={filter.text}
        onChange={(text) => changeFilter({ text })}
        onKeyDown={moveFocusToList}
      />
      <span className="toolbar-separator" aria-hidden />
      <div className="facets fill wrap">
        <FacetFilter {...common} facet="supplier" label="Supplier" names={supplierNames} />
        <FacetFilter
          {...common}
          facet="kind"
          label="Kind"
          names={KIND_LABELS}
          symbolOf={(kind) => <RecordSymbol kind={kind as Kind} severity="unknown" size={22} />}
        />
        <FacetFilter
          {...common}
          facet="severity"
          label="Severity"
          names={SEVERITY_LABELS}
          symbolOf={(severity) => <RecordSymbol severity={severity as Severity} size={16} />}
        />
        <FacetFilter {...common} facet="status" label="Status" names={STATUS_LABELS} />
        <FacetFilter
          {...common}
          facet="srti"
          label="Safety"
          names={SRTI_LABELS}
          symbolOf={(letter) => <span className="muted mono">{letter}</span>}
        />
        <FacetFilter {...common} facet="road" label="Road" />
        <PlaceFilter {...common} />
        {!isSameFilter(filter, DEFAULT_FILTER) && (
          <IconButton icon={FilterX} label="Reset the filters" onClick={() => currentFilter.set(DEFAULT_FILTER)} />
        )}
      </div>
      {!model.time.playback && <ChangesButton model={model} />}
      <ExportMenu filter={filter} model={model} />
    </Toolbar>
  );
}

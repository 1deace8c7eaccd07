import { useMutation } from '@tanstack/react-query';
import { Download, FilterX, SquareDashed } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { useCell } from '../../platform/cell.ts';
import { download } from '../../platform/desktop/download.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Checkbox, SearchInput } from '../../ui/fields.tsx';
import { FilterPopover } from '../../ui/filter-popover.tsx';
import { formatCount, plural } from '../../ui/format.ts';
import { ButtonMenu, MenuItem, MenuLabel } from '../../ui/menu.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { moveFocusToList } from '../../ui/virtual-list.tsx';
import { visibleArea } from '../../widgets/map/map-state.ts';
import { type Entry, type ItemFilter, isFiltering, matcherOf, NO_FILTER, statesOf } from './entries.ts';
import { StateDot } from './legend.tsx';
import { layerApi } from './queries.ts';
import type { ItemsViewModel } from './view-model.ts';

const EXPORTS = [
  { format: 'geojson', label: 'GeoJSON', hint: '.geojson' },
  { format: 'csv', label: 'CSV', hint: 'commas' },
  { format: 'csv-semicolon', label: 'CSV for a decimal comma', hint: 'semicolons' },
];

const FACET_VALUES = {
  supplier: ({ place }: Entry): string => place.supplierId,
  state: ({ state }: Entry): string => state.label,
};

interface FacetProps {
  facet: keyof typeof FACET_VALUES;
  label: string;
  options: { value: string; name: string; symbol?: ReactNode }[];
  filter: ItemFilter;
  entries: Entry[];
  onChange(change: Partial<ItemFilter>): void;
}

function FacetOptions({ facet, label, options, filter, entries, onChange }: FacetProps): ReactElement {
  // Ticking one of these boxes changes none of their counts.
  const rest = JSON.stringify({ ...filter, [facet]: [] });
  const groups = useMemo(
    () => Map.groupBy(entries.filter(matcherOf(JSON.parse(rest))), FACET_VALUES[facet]),
    [entries, rest, facet],
  );
  const chosen = filter[facet];
  return (
    <fieldset className="facet-options" aria-label={label}>
      {options.map(({ value, name, symbol }) => (
        <Checkbox
          key={value}
          checked={chosen.includes(value)}
          onChange={(on) => onChange({ [facet]: on ? [...chosen, value] : chosen.filter((other) => other !== value) })}
          label={
            <span className="row">
              {symbol}
              <span className="truncate fill">{name}</span>
              <span className="muted small numeric">{formatCount(groups.get(value)?.length ?? 0)}</span>
            </span>
          }
        />
      ))}
    </fieldset>
  );
}

function Facet(props: FacetProps): ReactElement {
  const { facet, label, options, filter, onChange } = props;
  const chosen = filter[facet];
  const only = chosen.length === 1 ? options.find(({ value }) => value === chosen[0])?.name : undefined;
  return (
    <FilterPopover
      label={label}
      choice={chosen.length === 0 ? undefined : (only ?? `${chosen.length}`)}
      action={{ children: 'Select all', onClick: () => onChange({ [facet]: options.map(({ value }) => value) }) }}
      onReset={() => onChange({ [facet]: [] })}
    >
      <FacetOptions {...props} />
    </FilterPopover>
  );
}

function ExportMenu({ model: { style, time, all, shown, noun, holdings } }: { model: ItemsViewModel }): ReactElement {
  const { mutate: save, isPending } = useMutation({
    mutationFn: (format: string) =>
      download(layerApi.export.$url({ param: { layer: style.layer.name } }), {
        format,
        suppliers: holdings.map(({ supplierId }) => supplierId),
        asOf: time.asOf,
        items:
          shown.length < all.length
            ? shown.flatMap(({ place }) => place.rows.map(({ supplierId, key }) => [supplierId, key]))
            : undefined,
      }),
  });
  return (
    <ButtonMenu label="Export" icon={Download} busy={isPending} disabled={shown.length === 0}>
      <MenuLabel>{`The ${plural(shown.length, noun)} in the list`}</MenuLabel>
      {EXPORTS.map(({ format, label, hint }) => (
        <MenuItem key={format} hint={hint} onSelect={() => save(format)}>
          {label}
        </MenuItem>
      ))}
    </ButtonMenu>
  );
}

export function ItemFilterBar({ model }: { model: ItemsViewModel }): ReactElement {
  const { style, choices, colouring, suppliers, all } = model;
  const filter = useCell(choices.filter);
  const onChange = (change: Partial<ItemFilter>): void => choices.filter.set({ ...filter, ...change });
  const common = { filter, entries: all, onChange };
  return (
    <Toolbar className="filter-bar item-filters">
      <SearchInput
        label={`Search ${style.layer.title.toLowerCase()}`}
        maxLength={500}
        value={filter.text}
        onChange={(text) => onChange({ text })}
        onKeyDown={moveFocusToList}
      />
      <span className="toolbar-separator" aria-hidden />
      <div className="facets fill wrap">
        <Facet
          {...common}
          facet="supplier"
          label="Supplier"
          options={suppliers.map(({ supplier }) => ({ value: supplier.id, name: supplier.name }))}
        />
        <Facet
          {...common}
          facet="state"
          label={colouring.title}
          options={statesOf(colouring).map((state) => ({
            value: state.label,
            name: state.label,
            symbol: <StateDot state={state} />,
          }))}
        />
        <Button
          className="facet-button"
          variant="ghost"
          icon={SquareDashed}
          data-active={!!filter.area}
          aria-pressed={!!filter.area}
          onClick={() => onChange({ area: filter.area ? undefined : visibleArea.get() })}
        >
          Only the area in sight
        </Button>
        {isFiltering(filter) && (
          <IconButton icon={FilterX} label="Reset the filters" onClick={() => choices.filter.set(NO_FILTER)} />
        )}
      </div>
      <ExportMenu model={model} />
    </Toolbar>
  );
}

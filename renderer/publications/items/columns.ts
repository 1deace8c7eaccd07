import { DAY, type Time } from '../../../shared/base/time.ts';
import { formatDuration } from '../../ui/format.ts';
import type { Entry, SortValue } from './entries.ts';
import { type Colouring, type LayerStyle, NO_DATA } from './style.ts';
import { formatValue } from './values.ts';

export interface Column {
  name: string;
  title: string;
  unit?: string;
  /** In pixels. The first column takes the rest. */
  width: number;
  isNumeric: boolean;
  sortValueOf(entry: Entry): SortValue;
  textOf(entry: Entry, at: Time): string;
}

/** "12 min". A time ahead of the moment shown is a wrong clock, and is not passed off as fresh. */
export function formatAge(updated: Time | null, at: Time): string {
  if (updated === null) return '–';
  if (Math.abs(at - updated) < 60_000) return '< 1 min';
  if (at - updated > 99 * DAY)
    return at - updated > 730 * DAY
      ? `${Math.floor((at - updated) / (365 * DAY))} years`
      : `${Math.floor((at - updated) / (30 * DAY))} mo`;
  return updated > at ? `in ${formatDuration(updated - at)}` : formatDuration(at - updated);
}

const widthFor = (title: string): number => (title.length > 12 ? 104 : 80);

const NAME: Column = {
  name: 'name',
  title: 'Name',
  width: 136,
  isNumeric: false,
  sortValueOf: ({ place }) => place.name,
  textOf: ({ place }) => place.name,
};

const AGE: Column = {
  name: 'age',
  title: 'Age',
  width: 58,
  isNumeric: true,
  sortValueOf: ({ place: { updated } }) => updated && -updated,
  textOf: ({ place, state }, at) => formatAge(state === NO_DATA ? null : place.updated, at),
};

/** The most wanted first: a narrow table leaves out the last. */
export function columnsOf(style: LayerStyle, colouring: Colouring, present: ReadonlyMap<string, unknown>): Column[] {
  const { layer, groupNoun } = style;
  const isNumeric = layer.quantities.find(({ name }) => name === colouring.name)?.kind !== 'word';
  const coloured: Column = {
    name: colouring.name,
    title: colouring.title,
    unit: colouring.unit,
    width: isNumeric ? widthFor(colouring.title) : 124,
    isNumeric,
    sortValueOf: ({ value }) => value,
    textOf: ({ text, value }) => text ?? formatValue(value),
  };
  const others = layer.quantities
    .filter(({ name }) => !groupNoun && present.has(name) && name !== colouring.name)
    .map(({ name, title, unit, kind }): Column => {
      const sortValueOf = ({ place }: Entry): SortValue => place.rows[0].summary[name];
      const isNumeric = kind === 'number';
      const textOf = (entry: Entry): string => formatValue(sortValueOf(entry));
      return { name, title, unit, width: isNumeric ? widthFor(title) : 130, isNumeric, sortValueOf, textOf };
    });
  return [NAME, coloured, AGE, ...others];
}

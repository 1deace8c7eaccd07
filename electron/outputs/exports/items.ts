import type { Geometry } from 'geojson';
import type { Time } from '../../../shared/base/time.ts';
import { firstMoment, lastMoment, statusAt } from '../../../shared/datex/validity/status.ts';
import type { Item, ItemRow, ItemValue } from '../../../shared/model/item.ts';
import { rowOf } from '../../../shared/publications/join.ts';
import type { Layer } from '../../../shared/publications/layer.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import type { SeriesValue } from '../../storage/samples/series.ts';
import {
  csvFormat,
  formatList,
  geojsonFormat,
  jsonFormat,
  type ListFormat,
  textLine,
  toTheMinute,
  widest,
  withWoundRings,
} from './list-formats.ts';

/** As programs get it. Times are in UTC, and what is missing is null. */
interface ListedValue {
  quantity: string;
  value: ItemValue['value'];
  unit: string | null;
  time: string | null;
  index: number | null;
  lane: string | null;
  vehicles: string | null;
  /** Only in a series, where the value is the mean of an hour. */
  min?: number;
  max?: number;
}

interface ListedItem {
  supplier: string;
  layer: string;
  id: string;
  /** Of a sign in its unit. */
  index: number | null;
  name: string | null;
  road: string | null;
  updated: string | null;
  ended: boolean;
  /** Of an order or zone, with its status as a situation's record has it. */
  validity: { status: string; start: string | null; end: string | null } | null;
  geometry: Geometry | null;
  longitude: number | null;
  latitude: number | null;
  values: ListedValue[];
  summary: ItemRow['summary'];
  facts: { label: string; text: string }[];
}

const inUtc = (time: Time | null | undefined): string | null => (time == null ? null : new Date(time).toJSON());
const unitOf = ({ quantities }: Layer, quantity: string): string | null =>
  quantities.find(({ name }) => name === quantity)?.unit ?? null;

const listedValue = (layer: Layer, own: ItemValue, item?: Item): ListedValue => ({
  quantity: own.quantity,
  value: own.value,
  unit: unitOf(layer, own.quantity),
  time: inUtc(own.time ?? item?.updated),
  index: own.index ?? item?.index ?? null,
  lane: own.lane ?? null,
  vehicles: own.vehicles ?? null,
});

function listedValidity({ validity, ended }: Item, at: Time): ListedItem['validity'] {
  if (!validity) return null;
  const status = statusAt({ state: ended ? 'ended' : 'live', summary: { validity } }, at);
  return { status, start: inUtc(firstMoment(validity)), end: inUtc(lastMoment(validity)) };
}

const listedItem = (layer: Layer, item: Item, supplier: string, at: Time): ListedItem => ({
  supplier,
  layer: layer.name,
  id: item.id,
  index: item.index ?? null,
  name: item.name,
  road: item.road ?? null,
  updated: inUtc(item.updated),
  ended: item.ended ?? false,
  validity: listedValidity(item, at),
  geometry: item.geometry,
  longitude: item.anchor?.[0] ?? null,
  latitude: item.anchor?.[1] ?? null,
  values: item.values.map((value) => listedValue(layer, value, item)),
  summary: rowOf(item, layer).summary,
  facts: item.facts.map(([label, text]) => ({ label, text })),
});

const VALUE_COLUMNS = ['quantity', 'value', 'unit', 'time', 'index', 'lane', 'vehicles'] as const;
const ITEM_COLUMNS = ['supplier', 'layer', 'id', 'name', 'road', 'updated', 'longitude', 'latitude'] as const;

/** A row for each value, and one for an item that has none. */
const itemCsv = (delimiter: ',' | ';'): ListFormat<ListedItem> =>
  csvFormat(delimiter, [...ITEM_COLUMNS, ...VALUE_COLUMNS, 'ended', 'validity', 'start', 'end'], (item: ListedItem) => {
    const { status, start, end } = item.validity ?? {};
    const values: Partial<ListedValue>[] = item.values.length ? item.values : [{}];
    return values.map((value) => ({ ...item, validity: status, start, end, ...value }));
  });

const idInText = ({ id, index }: ListedItem): string => (index === null ? id : `${id} #${index}`);

function itemText(layer: Layer, first: ListedItem[], suppliers: string[]): ListFormat<ListedItem> {
  const line = textLine([17, widest(['SUPPLIER', ...suppliers]), widest(['ID', ...first.map(idInText)])]);
  function valueInText([quantity, value]: [string, ItemValue['value']]): string | false {
    const text = value === null ? 'no data' : `${value} ${unitOf(layer, quantity) ?? ''}`.trim();
    return text !== '' && `${quantity}: ${text.replaceAll('\n', ' / ')}`;
  }
  return {
    head: line(['UPDATED', 'SUPPLIER', 'ID', 'NAME AND VALUES']),
    record(item) {
      const state = item.ended ? 'ended' : item.validity?.status;
      const words = [state && `[${state}]`, item.name, ...Object.entries(item.summary).map(valueInText)];
      return line([toTheMinute(item.updated), item.supplier, idInText(item), words.filter(Boolean).join(' · ')]);
    },
  };
}

const ITEM_FORMATS = {
  text: itemText,
  json: () => jsonFormat<ListedItem>(withWoundRings),
  geojson: geojsonFormat<ListedItem>,
  csv: () => itemCsv(','),
  'csv-semicolon': () => itemCsv(';'),
};

/** `at` is the moment for which validity is worked out. */
export function formatItems(
  suppliers: SupplierDirectory,
  items: AsyncIterable<Item[]>,
  { layer, format, at }: { layer: Layer; format: keyof typeof ITEM_FORMATS; at: Time },
): AsyncIterable<string> {
  const names = new Map(suppliers.list().map(({ id, name }) => [id, name]));
  async function* listed(): AsyncGenerator<ListedItem[]> {
    for await (const batch of items)
      yield batch.map((item) => listedItem(layer, item, names.get(item.supplierId) ?? item.supplierId, at));
  }
  return formatList(listed(), (first) => ITEM_FORMATS[format](layer, first, [...names.values()]));
}

export function formatSeries(
  values: SeriesValue[],
  { layer, format }: { layer: Layer; format: 'json' | 'csv' | 'csv-semicolon' },
): AsyncIterable<string> {
  const listed = (own: SeriesValue): ListedValue => ({ ...listedValue(layer, own), min: own.min, max: own.max });
  return formatList([values], () =>
    format === 'json'
      ? jsonFormat(listed)
      : csvFormat(format === 'csv' ? ',' : ';', [...VALUE_COLUMNS, 'min', 'max'], (own: SeriesValue) => [listed(own)]),
  );
}

import { capitalised } from '../../../shared/base/wording.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
import type { Quantity } from '../../../shared/publications/layer.ts';

type Value = ItemValue['value'] | undefined;

const FORMATS = [0, 1, 2].map((digits) => new Intl.NumberFormat('en-GB', { maximumFractionDigits: digits }));

/** The smaller the number, the more decimals: "1,260", "87.5", "0.25". */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  return (FORMATS[Number(size < 100) + Number(size < 1)] as Intl.NumberFormat).format(value);
}

/** "Out of order" for the standard's `outOfOrder`. Any other text stays as it is, on one line. */
export function inWords(text: string): string {
  if (!/^[a-z][a-zA-Z]*\d*$/.test(text)) return text.trim().replace(/\s*\n\s*/g, ' / ');
  return capitalised(text.replace(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ').toLowerCase());
}

/** Without its unit. A dash stands for no data, which is not 0. */
export function formatValue(value: Value): string {
  if (value === null || value === undefined) return '–';
  return typeof value === 'number' ? formatNumber(value) : inWords(value);
}

export function withUnit(value: Value, { unit }: Pick<Quantity, 'unit'>): string {
  if (value === null || value === undefined) return 'No data';
  return unit && typeof value === 'number' ? `${formatValue(value)} ${unit}` : formatValue(value);
}

export const numberOf = (value: Value): number | undefined => (typeof value === 'number' ? value : undefined);

export const firstValue = (values: ItemValue[], quantity: string): Value =>
  values.find((value) => value.quantity === quantity)?.value;

import { enumOf, isTrue, labelOf, numberOf } from '../../datex/values.ts';
import { wordsFor } from '../../datex/words.ts';
import { child, children, textOf, type XmlElement } from '../../document/element.ts';
import type { Fact } from '../../model/item.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { anyChild, descendants, factsOf, wordsIn } from '../items/fields.ts';
import { readTimes, timesInWords } from '../items/times.ts';

const PER = new Map(
  Object.entries({ pricePerKWh: 'per kWh', pricePerMinute: 'per minute', basePrice: 'per session', flatRate: 'flat' }),
);

/** Made at first use, since each thread would spend 10 ms on it at its start. */
let money: Intl.NumberFormat | undefined;

function amountOf(element: XmlElement | undefined, currency: string | undefined): string {
  const amount = numberOf(element);
  money ??= new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 4 });
  return [amount !== undefined && money.format(amount), currency].filter(Boolean).join(' ');
}

/** Suppliers write 0 for a bound that there is not. */
function boundsOf(price: XmlElement, name: string, suffix: string, unit: string): string {
  const [from, to] = ['from', 'to'].map((end) => numberOf(child(price, name, end + suffix)));
  return [from && `after ${from} ${unit}`, to && `up to ${to} ${unit}`].filter(Boolean).join(' ');
}

/** Such as "0.35 EUR per kWh plus 19% tax". */
function priceWords(price: XmlElement, currency: string | undefined, context: ReadingContext): string {
  const type = enumOf(child(price, 'priceType')) ?? '';
  if (type === 'free') return type;
  const [included, rate] = [child(price, 'taxIncluded'), numberOf(child(price, 'taxRate'))];
  const period = child(price, 'overallPeriod');
  return [
    amountOf(child(price, 'value'), currency),
    PER.get(type) ?? wordsFor(type),
    included && !isTrue(included) && `plus ${rate ? `${rate}% ` : ''}tax`,
    boundsOf(price, 'timeBasedApplicability', 'Minute', 'min'),
    boundsOf(price, 'energyBasedApplicability', 'KWh', 'kWh'),
    period && `(${timesInWords(readTimes(period, context))})`,
  ]
    .filter(Boolean)
    .join(' ');
}

const pricesOf = (rate: XmlElement, context: ReadingContext): string =>
  children(rate, 'energyPrice')
    .map((price) => priceWords(price, textOf(rate, 'applicableCurrency'), context))
    .join('; ');

const lineWords = (collection: XmlElement): string[] =>
  children(collection, 'rateLine').map((line) =>
    [
      amountOf(child(line, 'value'), textOf(collection, 'applicableCurrency')),
      labelOf(child(line, 'description')) ?? wordsIn([child(line, 'rateLineType')]),
    ].join(' '),
  );

/** The rates that a point, a station or a site states itself. */
export function ratesOf(owner: XmlElement, context: ReadingContext): Fact[] {
  const products = ['electricEnergy', 'energyProduct', 'electricEnergyMix', 'rates'].flatMap((name) =>
    children(owner, name),
  );
  const rates = products.flatMap((product) => children(product, 'energyRate'));
  const lines = products.flatMap((product) => descendants(product, 'rateLineCollection')).flatMap(lineWords);
  return factsOf(
    ...rates.map((rate): Fact => {
      const name = labelOf(anyChild(rate, 'rateName')) ?? wordsIn([child(rate, 'ratePolicy')]);
      return [name ? `Price, ${name}` : 'Price', pricesOf(rate, context)];
    }),
    ['Price', lines.join('; ')],
    ['Payment', wordsIn(products.flatMap((product) => descendants(product, 'paymentMeans')))],
  );
}

export const newPricesOf = (status: XmlElement, context: ReadingContext): string =>
  [
    ...children(status, 'energyRateUpdate').map((update) => pricesOf(update, context)),
    ...descendants(child(status, 'newRates'), 'rateLineCollection').flatMap(lineWords),
  ]
    .filter(Boolean)
    .join('; ');

import { codesOf } from '../document/codes.ts';
import type { XmlElement } from '../document/element.ts';

const SPACE = 0x20;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const SEMICOLON = 0x3b;
/** So many digits fit an integer of 32 bits. */
const MOST_DIGITS = 9;
/** Up to this many digits, a whole number and a power of ten are exact, and so their quotient is what `Number` gives. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

const FEW_NUMBERS = 32;

const parts = (code: number): boolean => code <= SPACE || code === COMMA || code === SEMICOLON;
const PARTING = Uint8Array.from({ length: 256 }, (_, code) => Number(parts(code)));
const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** The numbers of a list, NaN for a word that is none. Lines make up much of a feed, so plain decimals are read in place. */
export function numbersIn(text: string): number[] {
  const { bytes } = codesOf(text);
  const { length } = text;
  const numbers: number[] = [];
  for (let index = 0; index < length; index++) {
    const start = index;
    let code = bytes[index] as number;
    if (parts(code)) continue;
    const isNegative = code === MINUS;
    if (isNegative) code = bytes[++index] as number;
    let whole = 0;
    let fraction = 0;
    for (; isDigit(code); code = bytes[++index] as number) whole = (Math.imul(whole, 10) + code - ZERO) | 0;
    const point = index;
    if (code === POINT) {
      for (code = bytes[++index] as number; isDigit(code); code = bytes[++index] as number)
        fraction = (Math.imul(fraction, 10) + code - ZERO) | 0;
    }
    const decimals = index - point - 1;
    const isPlain = decimals > 0 && decimals <= MOST_DIGITS && point - start <= EXACT_DIGITS - MOST_DIGITS;
    const digitsEnd = index;
    while (index < length && !parts(bytes[index] as number)) index++;
    if (isPlain && index === digitsEnd) {
      const scale = POWERS_OF_TEN[decimals] as number;
      const size = (whole * scale + fraction) / scale;
      numbers.push(isNegative ? -size : size);
    } else numbers.push(Number(text.slice(start, index)));
  }
  return numbers;
}

const counts = new WeakMap<XmlElement, number>();

export function numberListOf(element: XmlElement): number[] {
  const numbers = numbersIn(element.text);
  if (numbers.length > FEW_NUMBERS) counts.set(element, numbers.length);
  return numbers;
}

/** The length of `numberListOf`. A long list that has been read is not gone through again. */
export const numberCountOf = (element: XmlElement): number => counts.get(element) ?? numberCountIn(element.text);

function numberCountIn(text: string): number {
  const { bytes } = codesOf(text);
  const { length } = text;
  let count = 0;
  let before = 1;
  for (let index = 0; index < length; index++) {
    const now = PARTING[bytes[index] as number] as number;
    count += before & ~now;
    before = now;
  }
  return count;
}

/** The stated dimension is often wrong, so 3 is chosen only where it gives a far shorter first step than 2. */
export function dimensionOf(numbers: number[]): number {
  if (numbers.length % 3 !== 0) return 2;
  const firstStep = (size: number): number =>
    Math.abs((numbers[size] as number) - (numbers[0] as number)) +
    Math.abs((numbers[size + 1] as number) - (numbers[1] as number));
  return numbers.length === 3 || firstStep(3) * 10 < firstStep(2) ? 3 : 2;
}

/** The positions in a list of numbers, without their heights. */
export function pairsIn(numbers: number[]): [number, number][] {
  const dimension = dimensionOf(numbers);
  const pairs: [number, number][] = [];
  for (let index = 0; index + 1 < numbers.length; index += dimension) {
    pairs.push([numbers[index] as number, numbers[index + 1] as number]);
  }
  return pairs;
}

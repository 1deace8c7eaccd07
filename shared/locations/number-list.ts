import type { XmlElement } from '../document/element.ts';

const [SPACE, COMMA, POINT, ZERO, NINE, SEMICOLON] = [0x20, 0x2c, 0x2e, 0x30, 0x39, 0x3b];
/** Up to this many digits, a whole number and a power of ten are exact, and so their quotient is what `Number` gives. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

/** The numbers of a list, NaN for a word that is none. Lines make up much of a feed, so plain decimals are read in place. */
export function numbersIn(text: string): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const start = index;
    const isNegative = text[start] === '-';
    let whole = 0;
    let point = -1;
    if (isNegative) index++;
    for (; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= ZERO && code <= NINE) whole = whole * 10 + (code - ZERO);
      else if (code <= SPACE || code === COMMA || code === SEMICOLON) break;
      else if (code === POINT && point < 0) point = index;
      else whole = Number.NaN;
    }
    if (index === start) continue;
    const isPlain = whole > 0 && point >= 0 && index - start <= POWERS_OF_TEN.length;
    const scale = isPlain ? (POWERS_OF_TEN[index - point - 1] as number) : 0;
    numbers.push(isPlain ? (isNegative ? -whole : whole) / scale : Number(text.slice(start, index)));
  }
  return numbers;
}

/** The stated dimension is often wrong, so 3 is chosen only where it gives a far shorter first step than 2. */
function dimensionOf(numbers: number[]): number {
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

const counts = new WeakMap<XmlElement, number>();

export function numberListOf(element: XmlElement): number[] {
  const numbers = numbersIn(element.text);
  counts.set(element, numbers.length);
  return numbers;
}

/** A list that has been read is not gone through again. */
export const numberCountOf = (element: XmlElement): number => counts.get(element) ?? numbersIn(element.text).length;

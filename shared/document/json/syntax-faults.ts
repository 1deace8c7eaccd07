import { characterName, quoted } from '../../base/wording.ts';
import type { JsonFault } from './scan.ts';

const EXPECTED = {
  name: 'the name of a member in double quotes',
  colon: 'a colon after the name',
  value: 'a value',
  '}': 'a comma or "}"',
  ']': 'a comma or "]"',
};

const fault = (index: number, what: string): JsonFault => ({
  kind: 'syntax',
  message: `The JSON is not well-formed: ${what}`,
  index,
});

const wordAt = (text: string, index: number): string =>
  /^(?:[\w.+-]+|.)/su.exec(text.slice(index, index + 40))?.[0] ?? '';

export const cutOff = (text: string): JsonFault => ({
  kind: 'cut',
  message: 'The message is cut off: the JSON ends before all its brackets are closed. Fetch or save it again.',
  index: text.trimEnd().length,
});

export function unexpected(text: string, index: number, expected: keyof typeof EXPECTED | 'end'): JsonFault {
  if (index >= text.length) return cutOff(text);
  const word = wordAt(text, index);
  const before = text.slice(0, index).trimEnd();
  if (/^[\p{C}\p{Z}]/u.test(word)) {
    return fault(index, `${characterName(word)} stands outside a string. Remove it.`);
  }
  if (/^(\/[/*]|#)/.test(text.slice(index, index + 2))) return fault(index, 'JSON has no comments. Remove this one.');
  if (expected === 'end') {
    return /[{[]/.test(word)
      ? fault(index, 'a second document starts here. Save each message as a file of its own.')
      : fault(index, `${quoted(word)} stands after the end. Remove it, or look for a bracket that closes too early.`);
  }
  if (/[}\]]/.test(word) && before.endsWith(',')) {
    return fault(before.length - 1, `nothing follows this comma before the "${word}". Remove the comma.`);
  }
  if (/['‘’“”„]/.test(word)) return fault(index, `names and strings stand in straight double quotes, not in ${word}.`);
  if (word === '\\') {
    return fault(index, 'a backslash stands outside a string. If the message was itself saved as a string, decode it.');
  }
  const lacksComma = (expected === '}' || expected === ']') && /["{[]/.test(word);
  const remedy = lacksComma ? ' Add the comma, or write a quote inside a string as \\".' : '';
  return fault(
    index,
    `${word === '"' ? 'a quote' : quoted(word)} stands where ${EXPECTED[expected]} should be.${remedy}`,
  );
}

export function badValue(text: string, index: number): JsonFault {
  const word = wordAt(text, index);
  if (!/^[\w.+-]/.test(word)) return unexpected(text, index, 'value');
  if (index + word.length === text.length) return cutOff(text);
  return /^[-+]?[\d.]/.test(word)
    ? fault(
        index,
        `${quoted(word)} is no number. Write one like -0.5, with no "+" or extra 0 in front, or put it in quotes.`,
      )
    : fault(index, `${quoted(word)} is no value. Write true, false or null, or put a text in double quotes.`);
}

export function badEscape(text: string, index: number): JsonFault {
  const rest = text.slice(index, index + 6);
  if (/^\\(u[\da-f]{0,3})?$/i.test(rest)) return cutOff(text);
  return rest[1] === 'u'
    ? fault(index, 'four hexadecimal digits must follow \\u. Write a backslash itself as \\\\.')
    : fault(index, `\\${[...rest][1]} is no escape. Write a backslash itself as \\\\.`);
}

export function rawControl(text: string, index: number): JsonFault {
  if (!text.slice(index).trim()) return cutOff(text);
  return /[\r\n]/.test(text.charAt(index))
    ? fault(index, 'a string runs past the end of its line. Add the closing quote, or write the line break as \\n.')
    : fault(index, `a string holds ${characterName(text.charAt(index))}. Write it as an escape, such as \\t.`);
}

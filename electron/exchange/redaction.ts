import type { IncomingHttpHeaders } from 'node:http';
import { unescape as decodeLeniently } from 'node:querystring';
import { placeholder } from '../../shared/contract/suppliers/placeholders.ts';
import { isSecretName, replaceQueryKeys } from '../config/suppliers/pasted-secrets.ts';
import type { Secrets } from '../config/suppliers/secrets.ts';

export type Redact = (text: string) => string;

/** A shorter value turns up in any text by chance. */
const MIN_LENGTH = 4;
const HIDDEN = placeholder('hidden');
const ENTITIES: Record<string, string> = {
  '&': '&amp;|&#0*38;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

/** Matches a character as it is, and as an address, XML, HTML or JSON would escape it. */
function spellings(character: string): string {
  const literal = RegExp.escape(character);
  if (/[a-z\d]/i.test(character)) return literal;
  const bytes = Buffer.from(character);
  const code = character.codePointAt(0) as number;
  const anyCase = (hex: string): string => hex.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const forms = [
    anyCase(bytes.toString('hex').replace(/../g, '%(?:25)?$&')),
    `&#0*${code};|&#x0*${anyCase(code.toString(16))};|\\\\u${anyCase(code.toString(16).padStart(4, '0'))}`,
    ENTITIES[character],
    // Bodies are searched a byte at a time, because their encoding is not known.
    RegExp.escape(bytes.toString('latin1')),
    `\\\\?${literal}`,
    character === ' ' && '\\+',
  ];
  return `(?:${forms.filter(Boolean).join('|')})`;
}

/** Puts `{{name}}` wherever a text quotes one of the secrets. */
export function redactor(secrets: Secrets): Redact {
  const forms = Object.entries(secrets)
    .flatMap(([name, value]) => [...new Set([value, decodeLeniently(value)])].map((form) => ({ name, form })))
    .filter(({ form }) => form.length >= MIN_LENGTH)
    .sort((a, b) => b.form.length - a.form.length);
  if (forms.length === 0) return (text) => text;
  const pattern = new RegExp(forms.map(({ form }) => `(${[...form].map(spellings).join('')})`).join('|'), 'g');
  return (text) =>
    text.replace(pattern, (_, ...groups) => placeholder(forms[groups.findIndex(Boolean)]?.name ?? 'hidden'));
}

/** For an address that the supplier gave, which may be signed with a key that we have never seen. */
export function redactAddress(url: string, redact: Redact): string {
  return replaceQueryKeys(redact(url).replace(/(?<=\/\/)[^/?#@]*@/, ''), () => HIDDEN);
}

export function flattenHeaders(headers: IncomingHttpHeaders): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')]));
}

export function redactHeaders(headers: Record<string, string>, redact: Redact): Record<string, string> {
  const shown = (name: string, value: string): string => {
    if (isSecretName(name) && !name.endsWith('-authenticate')) return HIDDEN;
    return redact(value).replace(/[^\s<>]*[?@][^\s<>]*/g, (address) => redactAddress(address, redact));
  };
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, shown(name, value)]));
}

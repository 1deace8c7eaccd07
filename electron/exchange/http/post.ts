import { escapeXml } from '../../../shared/document/write.ts';
import type { PullSource } from '../../../shared/model/supplier.ts';

/** A request body of the user's own, with placeholders for secrets. */
export interface Post {
  body: string;
  contentType: string;
}

export const FORM_TYPE = 'application/x-www-form-urlencoded';

function likelyType(body: string): string {
  if (/^\s*</.test(body)) return 'text/xml; charset=utf-8';
  return /^\s*(?:\[|\{(?!\{))/.test(body) ? 'application/json' : FORM_TYPE;
}

export function postOf(source: PullSource): Post | undefined {
  if (source.kind !== 'http' || source.body === undefined) return undefined;
  const inHeaders = Object.entries(source.headers ?? {}).find(([name]) => name.toLowerCase() === 'content-type')?.[1];
  return { body: source.body, contentType: source.contentType ?? inHeaders ?? likelyType(source.body) };
}

/** A secret as it must be written in a body of this type. */
export function escapeSecret(value: string, contentType: string): string {
  // In XML it may also stand between single quotes.
  if (/xml/i.test(contentType)) return escapeXml(value).replaceAll("'", '&apos;');
  if (/json/i.test(contentType)) return JSON.stringify(value).slice(1, -1);
  return /urlencoded/i.test(contentType) ? encodeURIComponent(value) : value;
}

import { type Markup, markup } from '../../document/write.ts';
import type { Excerpt } from '../supplier/model.ts';
import { STYLE } from './html-style.ts';

export const label = (kind: string): Markup =>
  markup`<span class="label ${kind}">${kind === 'info' ? 'note' : kind}</span>`;

export function facts(entries: [string, Markup | string | null | undefined][]): Markup {
  return markup`<dl>${entries.map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>\n`)}</dl>`;
}

export const excerptHtml = ({ before, marked, after }: Excerpt): Markup =>
  markup`<pre>\n${before}<mark>${marked}</mark>${after}</pre>`;

export const page = (title: string, body: Markup, head?: Markup): string =>
  markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">${head}
<title>${title}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1>
${body}</main></body></html>\n`.text;

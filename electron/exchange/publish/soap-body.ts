import { buffer } from 'node:stream/consumers';
import { inheritedBy, withDeclarations } from '../../../shared/document/tags.ts';
import { isPublication } from '../../../shared/model/outer-elements.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { OPENING_BYTES } from '../../platform/bytes/opening.ts';
import { envelope, type SoapVersion } from '../soap.ts';
import { type ExchangeFacts, inContainer } from './compose.ts';
import type { Edition } from './source.ts';
import { frameOf, headIn, slicesOf } from './sources/message-parts.ts';

const CONTAINER = 'http://datex2.eu/schema/3/messageContainer';

export function inEnvelope(version: SoapVersion, content: Buffer): Buffer {
  const [start = '', end = ''] = envelope(version, '\0').split('\0');
  return Buffer.concat([Buffer.from(start), content, Buffer.from(end)]);
}

/**
 * An edition's DATEX II element in UTF-8, to stand in a SOAP body. In version 3 it becomes the operation's element,
 * and a bare payload gets exchange information from `facts`. Undefined for JSON, and for what is no DATEX II.
 */
export async function soapBodyOf(
  { body, contentType }: Pick<Edition, 'body' | 'contentType'>,
  facts: ExchangeFacts & Required<Pick<ExchangeFacts, 'operation'>>,
): Promise<Buffer | undefined> {
  const text = await buffer(toUtf8(slicesOf(body), { charset: charsetOf(contentType) }));
  const opening = text.toString('utf8', 0, OPENING_BYTES);
  const read = headIn(opening);
  const { root, head } = read;
  if (!root || head.encoding) return undefined;

  const { qualifiedName } = root;
  const start = Buffer.byteLength(opening.slice(0, root.start)) + 1 + Buffer.byteLength(qualifiedName);
  const end = text.lastIndexOf(`</${qualifiedName}`);
  const renamed = (name: string, namespace?: string, [before, after] = ['', '']): Buffer => {
    const declarations = { ...inheritedBy(root), ...(namespace && { [`xmlns:${name.split(':')[0]}`]: namespace }) };
    const startTag = withDeclarations(`<${name}`, declarations);
    // A message that is cut off stays so.
    const rest = end < start ? [text.subarray(start)] : [text.subarray(start, end), Buffer.from(`</${name}>${after}`)];
    return Buffer.concat([Buffer.from(before + startTag), ...rest]);
  };
  if (head.version !== '3') return renamed(qualifiedName);
  let prefix = 'ws';
  while (opening.includes(`xmlns:${prefix}`)) prefix += 's';
  if (!isPublication(root)) return renamed(`${prefix}:${facts.operation.name}`, facts.operation.namespace);
  return renamed(`${prefix}:payload`, CONTAINER, inContainer(frameOf(read), facts));
}

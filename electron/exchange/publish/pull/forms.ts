import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { SOAP, type SoapVersion } from '../../soap.ts';
import { inEnvelope, soapBodyOf } from '../soap-body.ts';
import type { Edition } from '../source.ts';
import { PULL_OUTPUT } from './services.ts';

export interface Form {
  body: Buffer;
  contentType: string;
}

const made = new WeakMap<Edition, Map<string, Promise<Form | undefined>>>();

async function wrapped(edition: Edition, soap: SoapVersion): Promise<Form | undefined> {
  const { envelope, version, exchange } = edition.head;
  if (envelope === `SOAP ${soap}` && (version !== '3' || exchange.root === PULL_OUTPUT.name)) return edition;
  const content = await soapBodyOf(edition, { time: edition.since, mode: 'snapshot', operation: PULL_OUTPUT });
  return content && { body: inEnvelope(soap, content), contentType: SOAP[soap].contentType };
}

async function packed(form: Form | undefined): Promise<Form | undefined> {
  // In one piece, since each piece of output has to wait for a turn of the main thread.
  const chunkSize = Math.max(16 * 1024, (form?.body.length ?? 0) >> 3);
  return form && { body: await promisify(gzip)(form.body, { chunkSize }), contentType: form.contentType };
}

/** Each form of an edition is made once, however many ask. Undefined where it cannot go into an envelope. */
export function formOf(edition: Edition, soap: SoapVersion | undefined, isPacked: boolean): Promise<Form | undefined> {
  if (!soap && !isPacked) return Promise.resolve(edition);
  const forms = made.get(edition) ?? new Map<string, Promise<Form | undefined>>();
  const key = `${soap} ${isPacked}`;
  const form =
    forms.get(key) ?? (soap && !isPacked ? wrapped(edition, soap) : formOf(edition, soap, false).then(packed));
  made.set(edition, forms.set(key, form));
  return form;
}

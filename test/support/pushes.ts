import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { corpus } from './corpus.ts';
import { inEnvelope } from './feeds.ts';
import { container } from './feeds-v3.ts';
import { scratchFolder } from './scratch.ts';

export const STATEFUL = 'http://datex2.eu/wsdl/statefulPush/2020';

/** Gives `{ status, headers, text }`. */
export async function post(url, body, headers = {}, init = {}) {
  const response = await fetch(url, { method: 'POST', body, headers, ...init });
  return { status: response.status, headers: response.headers, text: await response.text() };
}

export const valueIn = (xml, name) => new RegExp(`<(?:\\w+:)?${name}[^>]*>([^<]*)`).exec(xml)?.[1];

/** The input of `putData` or `putSnapshotData`, or without `situations` that of a session operation. */
export function operationInput(operation, situations, { session, namespace = STATEFUL, ...options } = {}) {
  const root = `p:${operation}Input xmlns:p="${namespace}"`;
  const sessionInformation =
    session && `<ex:sessionInformation><ex:sessionID>${session}</ex:sessionID></ex:sessionInformation>`;
  const xml = container(situations, { ...options, root }).replace(
    /(?=<\/ex:dynamicInformation>)/,
    sessionInformation ?? '',
  );
  return situations ? xml : xml.replace(/<\/?con:exchangeInformation[^>]*>/g, '');
}

/** A version 3 supplier with an open session. `send` numbers its messages, and gives the reply's `returnStatus`. */
export async function openSession(url) {
  const opened = await post(url, inEnvelope(operationInput('openSession')));
  const sender = {
    session: valueIn(opened.text, 'sessionID'),
    sequence: 0,
    async send(operation, situations, options) {
      const input = operationInput(operation, situations, {
        session: sender.session,
        sequence: ++sender.sequence,
        ...options,
      });
      return valueIn((await post(url, inEnvelope(input))).text, 'returnStatus');
    },
  };
  return sender;
}

/** The path of a schema with the types of the official WSDL. */
export function statefulPushSchema() {
  const schema = join(scratchFolder(), 'types.xsd');
  const wsdl = readFileSync(corpus('wsdl/v3-StatefulPush.wsdl'), 'utf8');
  const prefixes = wsdl.match(/xmlns:(?:xs|ex|con)="[^"]+"/g).join(' ');
  const types = /<xs:schema[^>]*>(.*)<\/xs:schema>/s
    .exec(wsdl)[1]
    .replaceAll('../xsd', pathToFileURL(corpus('schemas/3.7')));
  writeFileSync(schema, `<xs:schema ${prefixes} targetNamespace="${STATEFUL}">${types}</xs:schema>`);
  return schema;
}

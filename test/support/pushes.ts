import { inEnvelope } from './feeds.ts';
import { container } from './feeds-v3.ts';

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

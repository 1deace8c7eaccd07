import { child, descendant, textOf, type XmlElement } from '../../../../shared/document/element.ts';
import { isJson, parseDocument } from '../../../../shared/document/parse.ts';
import { scanXml } from '../../../../shared/document/scan.ts';
import type { Problem } from '../../../../shared/model/attempt.ts';
import { explainStatus } from '../../http/explanations.ts';
import { readFault } from '../../soap.ts';

export interface ClientAnswer {
  status: number;
  headers: Record<string, string>;
  text: string;
}

/** What the WSDL has as the answer to a push. */
export interface ExpectedAnswer {
  name: string;
  namespace: string;
  sessionId?: string;
}

export interface Acknowledgement {
  /** The client did not take the message. */
  refusal?: Problem;
  /** The refusal may be about this message alone, and not about the link or the credentials. */
  blamesMessage?: boolean;
  request?: 'snapshot' | 'close';
  sessionId?: string;
  /** What the client should do better. */
  faults: Problem[];
}

const ABOUT_THE_MESSAGE = [400, 413, 415, 422, 500];
const SEE_ITS_LOG = "The client's own log should say why.";
const REQUESTS = new Map<string | undefined, Acknowledgement['request']>([
  ['snapshotSynchronisationRequest', 'snapshot'],
  ['requestData', 'snapshot'],
  ['closeSessionRequest', 'close'],
]);

const brief = (text: string): string => text.replace(/\s+/g, ' ').slice(0, 300);

function refused(what: string, host: string): Acknowledgement {
  const message = `${host} ${brief(what).replace(/\.$/, '')}.`;
  return { refusal: { message, remedy: SEE_ITS_LOG }, blamesMessage: true, faults: [] };
}

function remedyFor(status: number): string {
  if (status === 401 || status === 403) return "Check the partner's user name and password, or our certificate.";
  if (status < 400) return 'Check the address. A push follows no redirect.';
  return ABOUT_THE_MESSAGE.includes(status) || status >= 500 ? SEE_ITS_LOG : 'Check the address.';
}

const httpRefusal = (status: number, host: string): Acknowledgement => ({
  refusal: { message: explainStatus(status, host).message, remedy: remedyFor(status) },
  blamesMessage: ABOUT_THE_MESSAGE.includes(status),
  faults: [],
});

function* faultsOfForm(document: XmlElement, expected: ExpectedAnswer): Generator<Problem> {
  const isEnvelope = document.name === 'Envelope';
  if (!isEnvelope)
    yield { message: 'The acknowledgement has no SOAP envelope.', remedy: 'Answer a SOAP call with an envelope.' };
  const root = isEnvelope ? child(document, 'Body')?.children[0] : document;
  if (root?.name !== expected.name || root.namespace !== expected.namespace) {
    const found = root ? `${root.name} in ${root.namespace || 'no namespace'}` : 'an empty SOAP body';
    const remedy = `The WSDL asks for ${expected.name} in ${expected.namespace}.`;
    yield { message: `The acknowledgement is ${brief(found)}.`, remedy };
  }
}

function* faultsOfContent(expected: ExpectedAnswer, verdict?: string, sessionId?: string): Generator<Problem> {
  const [field, value] = expected.name === 'd2LogicalModel' ? ['response', 'acknowledge'] : ['returnStatus', 'ack'];
  if (verdict !== value && !REQUESTS.has(verdict)) {
    const message = `The acknowledgement has ${verdict ? `"${brief(verdict)}" as its` : 'no'} ${field}.`;
    yield { message, remedy: `Set ${field} to "${value}" when the message is taken.` };
  }
  if (expected.name === 'openSessionOutput' && !sessionId)
    yield { message: 'The answer to openSession has no sessionID.', remedy: 'The client names the session.' };
  if (expected.sessionId && sessionId && sessionId !== expected.sessionId)
    yield { message: 'The acknowledgement names another session.', remedy: "Repeat the request's sessionID." };
}

/** Reads tolerantly: any 2xx that refuses nothing counts as taken. Without `expected`, the form is not judged. */
export async function readAcknowledgement(
  { status, text }: ClientAnswer,
  host: string,
  expected?: ExpectedAnswer,
): Promise<Acknowledgement> {
  const fault = await readFault(text);
  if (fault && status !== 401 && status !== 403) return refused(`answered with a SOAP fault: ${fault.reason}`, host);
  if (status < 200 || status > 299) return httpRefusal(status, host);
  const document = parseDocument(text);
  const value = (name: string): string | undefined => textOf(descendant(document, name));
  const verdict = value('returnStatus') ?? value('response');
  if (verdict === 'fail' || verdict?.endsWith('Denied')) {
    const reason = value('denyReason') ?? textOf(descendant(descendant(document, 'returnStatusReason'), 'value'));
    return refused(`answered "${verdict}"${reason ? `: ${reason}` : ''}`, host);
  }
  const sessionId = value('sessionID');
  const taken = { request: REQUESTS.get(verdict) ?? REQUESTS.get(value('requestType')), sessionId };
  if (!expected) return { ...taken, faults: [] };
  if (!document || isJson(text) || scanXml(text, { strict: true }).fault) {
    const message = text.trim() ? 'The acknowledgement is not well-formed XML.' : 'The answer has no acknowledgement.';
    return { ...taken, faults: [{ message, remedy: `Answer with ${expected.name} in a SOAP envelope.` }] };
  }
  return { ...taken, faults: [...faultsOfForm(document, expected), ...faultsOfContent(expected, verdict, sessionId)] };
}

import type { PullSource, SoapSource } from '../../../shared/model/supplier.ts';
import { gunzipHead, peekBody } from '../body.ts';
import type { Answer, AttemptSummary, Client, HttpCall, SoapCall } from '../http/client.ts';
import { postOf } from '../http/post.ts';
import { readFault } from '../soap.ts';
import { discoverService, isWsdlAddress } from './wsdl.ts';

/**
 * The standard's operations take no input, and SOAP frameworks differ on what the request's body then holds: nothing,
 * an element named after the operation, or (the soap package) one named after the WSDL's empty message.
 */
const STANDARD_CALLS = {
  '1': {
    action: 'http://datex2.org/wsdl/clientPull/getDatex2Data',
    bodies: ['', '<inputMessage/>', '<getDatex2Data xmlns="http://datex2.org/wsdl/clientPull"/>'],
  },
  '2': {
    action: 'http://datex2.eu/wsdl/clientPull/2_0/getDatex2Data',
    bodies: ['', '<inputMessage/>', '<getDatex2Data xmlns="http://datex2.eu/wsdl/clientPull/2_0"/>'],
  },
  '3': {
    action: 'http://datex2.eu/wsdl/snapshotPull/2020/pullData',
    bodies: [
      '<pullSnapshotData xmlns="http://datex2.eu/wsdl/snapshotPull/2020"/>',
      '',
      '<pullSnapshotDataInputMessage/>',
    ],
  },
} as const;

/** How frameworks word a body that they cannot match to an operation. Any other fault is final. */
const NOT_UNDERSTOOD = /dispatch|operation|message part|wrapper element|unmarshal|deseriali|Cannot read propert/i;
const FAULT_BYTES = 16 * 1024;

/** The request for a supplier's content that last worked. It saves finding it again at each poll. */
export interface KnownRequest {
  request?: HttpCall;
}

/** A request, and the other forms that the settings leave open. */
interface RequestPlan extends HttpCall {
  otherBodies?: string[];
  mayUseSoap12?: boolean;
}

export function standardCall(version: SoapSource['version']): SoapCall {
  const { action, bodies } = STANDARD_CALLS[version];
  return { version: '1.1', action, body: bodies[0] };
}

async function firstPlan(client: Client, source: PullSource): Promise<RequestPlan> {
  const post = postOf(source);
  if (post) return { url: client.home, post };
  const service = isWsdlAddress(source.url) ? await discoverService(client) : undefined;
  if (!service && source.kind === 'http') return { url: client.home };
  const given: Partial<SoapSource> = source.kind === 'soap' ? source : {};
  const standard = STANDARD_CALLS[service?.version ?? given.version ?? '2'];
  // Only the user's own text may name a secret.
  const stated = given.body ?? service?.body?.replaceAll('{', '&#123;');
  const usual = service ? new Set(['', ...standard.bodies]) : standard.bodies;
  const [body = '', ...otherBodies] = stated === undefined ? usual : [stated];
  const version = given.soapVersion ?? service?.soapVersion ?? '1.1';
  return {
    url: service ? new URL(service.endpoint) : client.home,
    soap: { version, action: given.action ?? service?.action ?? standard.action, body },
    otherBodies,
    mayUseSoap12: version === '1.1' && !given.soapVersion,
  };
}

/** The form to try after a refusal, where that was about the form. */
async function nextPlan(plan: RequestPlan, status: number, page: Buffer): Promise<RequestPlan | undefined> {
  const { soap, otherBodies: [body, ...otherBodies] = [] } = plan;
  if (!soap) return undefined;
  const { code = '', reason = '' } = (await readFault(gunzipHead(page).toString('utf8', 0, FAULT_BYTES))) ?? {};
  if (plan.mayUseSoap12 && (status === 415 || code.includes('VersionMismatch'))) {
    return { ...plan, soap: { ...soap, version: '1.2' }, mayUseSoap12: false };
  }
  return body !== undefined && NOT_UNDERSTOOD.test(reason)
    ? { ...plan, soap: { ...soap, body }, otherBodies }
    : undefined;
}

/** Asks for the supplier's content, in one form after another until one is understood. Only that answer is read. */
export async function askForContent<Result extends AttemptSummary>(
  client: Client,
  source: PullSource,
  { known = {}, headers }: { known?: KnownRequest; headers?: Record<string, string> },
  read: (answer: Answer) => Promise<Result>,
): Promise<Result> {
  async function ask(plan: RequestPlan): Promise<Result> {
    const { url, soap, post } = plan;
    const step = await client.ask<AttemptSummary & ({ next: RequestPlan } | { done: Result })>(
      { url, soap, post, headers },
      async (answer) => {
        const page = answer.status >= 400 ? await peekBody(answer.body, FAULT_BYTES) : undefined;
        const next = page && (await nextPlan(plan, answer.status, page.bytes));
        if (next) return { next, result: 'The request was not understood, so it is sent again in another form' };
        const done = await read({ ...answer, body: page?.body ?? answer.body });
        return { done, result: done.result, messageId: done.messageId };
      },
    );
    if ('next' in step) return ask(step.next);
    if (soap) known.request = { url, soap };
    return step.done;
  }

  const plan = known.request ?? (await firstPlan(client, source));
  known.request = undefined;
  return ask(plan);
}

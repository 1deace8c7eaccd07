import type { PullSource, SoapSource } from '../../../shared/model/supplier.ts';
import { Failure } from '../failure.ts';
import type { Answer, Client, Question, Remark, SoapCall } from '../http/client.ts';
import { discoverService, isWsdlAddress } from './wsdl.ts';

const STANDARD_CALLS = {
  '1': { action: 'http://datex2.org/wsdl/clientPull/getDatex2Data', body: '' },
  '2': { action: 'http://datex2.eu/wsdl/clientPull/2_0/getDatex2Data', body: '' },
  '3': {
    action: 'http://datex2.eu/wsdl/snapshotPull/2020/pullData',
    body: '<pullSnapshotData xmlns="http://datex2.eu/wsdl/snapshotPull/2020"/>',
  },
};

/** The request for a supplier's content that last worked. It saves reading the WSDL at each poll. */
export interface KnownRequest {
  question?: Question;
}

export const standardCall = (version: SoapSource['version']): SoapCall => ({
  version: '1.1',
  ...STANDARD_CALLS[version],
});

async function contentQuestion(client: Client, source: PullSource): Promise<Question> {
  const service = isWsdlAddress(source.url) ? await discoverService(client) : undefined;
  if (!service && source.kind === 'http') return { url: client.home };
  const given: Partial<SoapSource> = source.kind === 'soap' ? source : {};
  const usual = service ? { ...service, version: service.soapVersion } : standardCall(given.version ?? '2');
  return {
    url: service ? new URL(service.endpoint) : client.home,
    soap: {
      version: given.soapVersion ?? usual.version,
      action: given.action ?? usual.action,
      // Only the user's own text may name a secret.
      body: given.body ?? usual.body.replaceAll('{', '&#123;'),
    },
  };
}

function wantsSoap12(error: unknown): boolean {
  return error instanceof Failure && (error.details.status === 415 || /VersionMismatch/.test(error.message));
}

/** Asks for the supplier's content. Where the SOAP version is left open and 1.1 is turned down, it tries 1.2. */
export async function askForContent<Result extends Remark>(
  client: Client,
  source: PullSource,
  { known = {}, headers }: { known?: KnownRequest; headers?: Record<string, string> },
  read: (answer: Answer) => Promise<Result>,
): Promise<Result> {
  async function ask(question: Question): Promise<Result> {
    known.question = undefined;
    const result = await client.ask({ ...question, headers }, read);
    if (question.soap) known.question = question;
    return result;
  }

  const question = known.question ?? (await contentQuestion(client, source));
  return ask(question).catch((error) => {
    const { soap } = question;
    const isChosen = source.kind === 'soap' && source.soapVersion;
    if (soap?.version !== '1.1' || isChosen || !wantsSoap12(error)) throw error;
    return ask({ ...question, soap: { ...soap, version: '1.2' } });
  });
}

import { withDates } from '../../shared/contract/suppliers/dates.ts';
import { limitsSchema } from '../../shared/model/limits.ts';
import type { Arrival } from '../../shared/model/message.ts';
import type { PullSource } from '../../shared/model/supplier.ts';
import type { WireProbe } from '../../shared/model/wire-probe.ts';
import { type AddressOptions, sourceFromArguments } from '../config/suppliers/address-arguments.ts';
import type { ByteStream } from './body.ts';
import { Failure } from './failure.ts';
import { type Answer, type AttemptSummary, type Client, type ClientOptions, withClient } from './http/client.ts';
import { postOf } from './http/post.ts';
import { expectContent, redactErrorPage } from './pull/answers.ts';
import { type BodyFacts, readBodyFacts } from './pull/body-facts.ts';
import { askForContent, type KnownRequest, standardCall } from './pull/content-request.ts';
import { conditionalHeaders, validatorsOf } from './pull/validators.ts';

interface Sample extends AttemptSummary {
  answer: Answer;
  facts: BodyFacts;
}

/** A probe that has had its first answer. */
type Probing = { client: Client; source: PullSource; known: KnownRequest; first: Sample };

const MAX_BYTES = limitsSchema.parse({}).messageBytes;

async function sample(answer: Answer): Promise<Sample> {
  return { answer, facts: await readBodyFacts(answer.body, MAX_BYTES), result: 'Probed' };
}

function sampleContent(client: Client): (answer: Answer) => Promise<Sample> {
  return (answer) => expectContent(answer, client).then(() => sample(answer));
}

/** Most addresses speak one profile only, so a failure of the other is not reported. */
async function compareProfiles({ client, source, known, first }: Probing): Promise<WireProbe['profiles']> {
  if (postOf(source)) return undefined;
  const isSoap = Boolean(known.request);
  const version = first.facts.version === '3' ? '3' : '2';
  const request = { url: known.request?.url ?? client.home, soap: isSoap ? undefined : standardCall(version) };
  const other = await client.ask(request, sampleContent(client)).catch(() => undefined);
  if (!other?.facts.version) return undefined;
  const ours = first.facts.identities;
  const theirs = other.facts.identities;
  const onlyOurs = ours.difference(theirs).size;
  const onlyTheirs = theirs.difference(ours).size;
  if (onlyOurs + onlyTheirs > 0) {
    const again = await askForContent(client, source, { known }, sampleContent(client));
    if (again.facts.identities.symmetricDifference(ours).size > 0) return undefined;
  }
  return isSoap ? { onlyByGet: onlyTheirs, onlyBySoap: onlyOurs } : { onlyByGet: onlyOurs, onlyBySoap: onlyTheirs };
}

async function repeatConditionally({ client, source, known, first }: Probing): Promise<WireProbe['conditional']> {
  const headers = conditionalHeaders(validatorsOf(first.answer.headers));
  if (Object.keys(headers).length === 0) return undefined;
  const { answer, facts } = await askForContent(client, source, { known, headers }, sample);
  return { status: answer.status, sameBody: facts.digest === first.facts.digest };
}

/** Asks an address several times, in several ways, and stores nothing. */
export function probeSource(source: PullSource, options: ClientOptions): Promise<WireProbe> {
  return withClient(source, options, async (client) => {
    const known: KnownRequest = {};
    const first = await askForContent(client, source, { known }, sampleContent(client));
    const { gzipped, isJson, size, declaredEncoding, bytes } = first.facts;
    const certificate = client.serverCertificate();
    return {
      url: first.answer.arrival.source,
      at: Date.now(),
      profile: known.request ? 'soap' : 'http',
      headers: first.answer.arrival.headers ?? {},
      gzipped,
      isJson,
      size,
      declaredEncoding,
      bytes,
      conditional: await repeatConditionally({ client, source, known: { ...known }, first }),
      profiles: await compareProfiles({ client, source, known, first }),
      certificate: certificate && {
        subject: String(certificate.subject?.CN ?? certificate.subjectaltname ?? first.answer.url.hostname),
        validTo: Date.parse(certificate.valid_to),
      },
    };
  });
}

export interface OpenedAddress {
  /** The connection stays open until this is read to its end or dropped. */
  body: ByteStream;
  arrival: Arrival;
}

/** Fetches an address's content once, and stores nothing. Throws a `Failure` where it has none. */
export function openSource(source: PullSource, options: ClientOptions): Promise<OpenedAddress> {
  const opened = Promise.withResolvers<OpenedAddress>();
  const finished = Promise.withResolvers<AttemptSummary>();

  async function* bodyOf(answer: Answer, client: Client): ByteStream {
    try {
      yield* redactErrorPage(answer, client.redact);
    } catch (error) {
      throw error instanceof Failure ? new Error(error.problem.message) : error;
    } finally {
      finished.resolve({ result: 'Fetched' });
    }
  }

  withClient(source, options, (client) =>
    askForContent(client, source, {}, async (answer) => {
      await expectContent(answer, client);
      opened.resolve({ body: bodyOf(answer, client), arrival: answer.arrival });
      return finished.promise;
    }),
  ).catch(opened.reject);
  return opened.promise;
}

export async function openUrl(url: string, options: AddressOptions): Promise<OpenedAddress> {
  const { source, secrets } = sourceFromArguments(url, options);
  return openSource(withDates(source, Date.now()), { supplierName: 'check', secrets });
}

export async function probeUrl(url: string, options: AddressOptions): Promise<WireProbe> {
  const { source, secrets } = sourceFromArguments(url, options);
  return probeSource(withDates(source, Date.now()), { supplierName: 'check', secrets });
}

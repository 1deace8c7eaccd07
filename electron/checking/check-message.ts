import { setImmediate } from 'node:timers/promises';
import type { Time } from '../../shared/base/time.ts';
import { quoted } from '../../shared/base/wording.ts';
import { mayBePart } from '../../shared/datex/exchange.ts';
import { NO_HEAD, type ReadHead, readHead } from '../../shared/datex/head.ts';
import { writtenNamespaces } from '../../shared/datex/namespaces.ts';
import { foreignDocument, foreignJson } from '../../shared/datex/not-datex.ts';
import { child, type XmlElement } from '../../shared/document/element.ts';
import { parseDocument, parseScope } from '../../shared/document/parse.ts';
import { inDocumentOrder } from '../../shared/document/positions.ts';
import { modeOf } from '../../shared/lifecycle/mode.ts';
import type { KnownLocations } from '../../shared/locations/known-locations.ts';
import type { Limits } from '../../shared/model/limits.ts';
import {
  type Arrival,
  type Assessment,
  type DeliverySettings,
  type MessageHead,
  type PageStart,
  readingSettingsOf,
} from '../../shared/model/message.ts';
import { readDefaults } from '../../shared/publications/items/defaults.ts';
import { PARTS } from '../../shared/publications/registry.ts';
import { RULES } from '../../shared/rules/registry.ts';
import { expandedName } from '../../shared/schema/model.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';
import { toUtf8 } from '../platform/bytes/decode.ts';
import { type Fault, MESSAGE_START, Unreadable } from '../platform/bytes/unreadable.ts';
import type { SchemaChoice, SchemaQuery } from '../reference/schemas/schema-source.ts';
import { CarriedItems } from './carried-items.ts';
import { type CheckedMessage, unreadable, WHOLE_MESSAGE } from './checked-message.ts';
import { FindingLog, findingOf } from './finding-log.ts';
import { HeldFindings } from './held-findings.ts';
import { JsonMessage } from './json/json-message.ts';
import { describeMark, sniffJson } from './json/sniff.ts';
import { MessageTotals } from './message-totals.ts';
import type { PieceCache } from './piece-cache.ts';
import { type DispatchOptions, PieceDispatcher } from './piece-dispatcher.ts';
import type { Pool } from './pool.ts';
import { SavedForm } from './saved-form.ts';
import { type Skeleton, skeletonLocator } from './skeleton.ts';
import { type Piece, Splitter } from './splitter.ts';
import { type SchemaCoverage, verdictOf } from './verdict.ts';
import { faultInMessage, scanPiece, scanSkeleton } from './well-formed.ts';
import { tooLargeForLibxml, WholeText } from './whole-text.ts';
import type { MessageSetup } from './worker/read-batch.ts';

export interface MessageCheckOptions {
  settings: DeliverySettings;
  limits: Limits;
  now: Time;
  charset?: string;
  /** Without it, a message is taken for a snapshot unless it or the settings say otherwise. */
  arrival?: Pick<Arrival, 'channel' | 'mode' | 'page'>;
  pool: Pool;
  chooseSchema(question: SchemaQuery): Promise<SchemaChoice>;
  knownLocations: KnownLocations | undefined;
  cache?: PieceCache;
  onPiece?: DispatchOptions['onResult'];
}

const PAGE_BYTES = 4 * 1024 * 1024;
/** How much of an unreadable message is searched for its head. */
const SEARCHED_BYTES = 1024 * 1024;

/** What is set up once the head of the message is known. */
interface Started {
  setup: MessageSetup;
  schema: SchemaChoice;
  dispatcher: PieceDispatcher;
  /** The schema uses more of XSD than our validator judges, so the message goes whole to libxml2. */
  needsFallback: Promise<boolean>;
}

/** One run of reading and checking over one message. */
class MessageChecker {
  readonly #options: MessageCheckOptions;
  #splitter: Splitter;
  readonly #log: FindingLog;
  readonly #held: HeldFindings;
  readonly #totals: MessageTotals;
  readonly #carried = new CarriedItems();
  #text: WholeText;
  readonly #form: SavedForm;
  readonly #pages: PageStart[] = [{ ...WHOLE_MESSAGE, offset: 0 }];
  #pageOffset = 0;
  #size = 0;
  #transcoded = false;
  #started: Started | undefined;
  #json: JsonMessage | undefined;

  constructor(options: MessageCheckOptions) {
    this.#options = options;
    this.#splitter = new Splitter(options.limits);
    this.#log = new FindingLog(options.settings.rules, options.limits.findingsPerRule);
    this.#text = new WholeText(options.limits.pieceBytes);
    this.#form = new SavedForm(this.#log, options.limits);
    this.#held = new HeldFindings(this.#log);
    this.#totals = new MessageTotals(this.#log, this.#held);
  }

  async run(bytes: Bytes): Promise<CheckedMessage> {
    let mark: string | undefined;
    try {
      const decoded = toUtf8(this.#counted(bytes), {
        charset: this.#options.charset,
        onFault: (message, inDeclaration) =>
          this.#log.notice('encoding', {
            at: inDeclaration ? MESSAGE_START : (this.#json?.end ?? this.#splitter.lastTag),
            message,
          }),
        onNotAscii: () => {
          this.#form.isRefused = true;
        },
        onMark: (encoding) => {
          mark = encoding;
        },
        onTranscode: () => {
          this.#transcoded = true;
        },
      });
      const { isJson, text } = await sniffJson(decoded);
      if (isJson && mark) this.#log.notice('encoding', { at: MESSAGE_START, message: describeMark(mark) });
      if (isJson) return await this.#runJson(text);
      for await (const chunk of text) {
        await this.#take(this.#form.start.take(chunk));
        // The workers' answers tell how much work they have left, and come only between turns of the event loop.
        if (this.#options.pool.isBusy()) await setImmediate();
      }
      return await this.#finish(await this.#endText(this.#form.start.take(undefined)));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return this.#unreadable(this.#json ? error.fault : await this.#earliestFault(error.fault));
    }
  }

  async *#counted(bytes: Bytes): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      this.#size += chunk.length;
      yield chunk;
    }
  }

  get #call(): Pool['call'] {
    return this.#options.pool.callFor(this.#size);
  }

  async #runJson(text: AsyncIterable<Buffer>): Promise<CheckedMessage> {
    using json = new JsonMessage(this.#options.limits);
    this.#json = json;
    await json.read(text);
    this.#started = await this.#startWith(this.#readHead());
    for await (const pieces of json.pieces()) await this.#dispatch(pieces);
    return await this.#finish(json.skeleton);
  }

  async #take(chunk: Buffer | undefined): Promise<void> {
    if (chunk) this.#text.add(chunk);
    await this.#dispatch(this.#splitter.push(chunk));
  }

  async #dispatch(pieces: Iterable<Piece>): Promise<void> {
    for (const piece of pieces) {
      this.#started ??= await this.#startWith(this.#readHead());
      this.#markPage(piece);
      this.#started.dispatcher.add(piece);
      while (this.#started.dispatcher.isDue) await this.#started.dispatcher.collect();
    }
  }

  #markPage({ offset, spot }: Piece): void {
    if (offset - this.#pageOffset < PAGE_BYTES) return;
    this.#pageOffset = offset;
    this.#pages.push({ ...spot, offset: this.#form.offsetOf(spot, offset) });
  }

  #readHead(): ReadHead & { root: XmlElement } {
    const { text } = (this.#json ?? this.#splitter).skeleton;
    const document = parseDocument(text);
    const read = document && readHead(document, this.#options.settings, PARTS);
    if (!read?.root && this.#json) throw new Unreadable(foreignJson(text), MESSAGE_START, 'json');
    if (!read?.root) throw new Unreadable(foreignDocument(document));
    return { ...read, root: read.root };
  }

  async #startWith({ head, root, publication, namespaces }: ReadHead & { root: XmlElement }): Promise<Started> {
    const { settings, limits, cache, knownLocations, now, onPiece, chooseSchema } = this.#options;
    const json = this.#json && { publication: head.publication, profile: publication?.attributes.profileName };
    const written = json ? undefined : writtenNamespaces(root, namespaces);
    const schema = await chooseSchema({ namespaces, written, json, preferred: settings.schemaSet });
    const meantNamespaces = 'missing' in schema ? undefined : schema.meantNamespaces;
    const context = { ...readingSettingsOf(settings), country: head.country ?? undefined };
    const setup: MessageSetup = {
      context,
      defaults: readDefaults(publication, context),
      schema: 'missing' in schema ? undefined : schema.fingerprint,
      isJson: json && true,
      root: expandedName(meantNamespaces?.[root.namespace] ?? root.namespace, root.name),
      meantNamespaces,
      findingsPerRule: limits.findingsPerRule,
      limits: { pieceNodes: limits.pieceNodes, nesting: limits.nesting },
    };
    const clock = { now, publicationTime: head.publicationTime };
    const onResult: DispatchOptions['onResult'] = (result, piece, kept, items) => {
      this.#totals.addPiece(result, piece, setup.context, clock);
      this.#carried.add(result, piece, kept, items);
      onPiece?.(result, piece, kept, items);
    };
    const needsFallback = (setup.schema && !json ? this.#call('beyondSubset', setup.schema) : Promise.resolve()).then(
      Boolean,
    );
    needsFallback.then(
      (isNeeded) => isNeeded || this.#text.drop(),
      () => {},
    );
    return {
      setup,
      schema,
      needsFallback,
      dispatcher: new PieceDispatcher({
        setup,
        cache,
        knownLocations,
        onResult,
        readBatch: (batch) => this.#call('readBatch', batch),
      }),
    };
  }

  async #validateWhole(setup: MessageSetup): Promise<SchemaCoverage> {
    const text = this.#text.take();
    const result = text
      ? await this.#options.pool.call('validateWhole', text, setup)
      : { unusable: tooLargeForLibxml('pieceBytes') };
    if ('unusable' in result) return { ...result, coverage: 'nothing', validator: 'libxml2' };
    this.#totals.addResult(result, WHOLE_MESSAGE);
    this.#held.release(result.places);
    return { coverage: result.coverage, validator: 'libxml2' };
  }

  #isWholeSnapshot({ exchange }: MessageHead, root: XmlElement): boolean {
    const { arrival = { channel: 'pull' }, settings } = this.#options;
    const content = { carriesRecords: true, situations: this.#totals.situations, exchange };
    return !arrival.page && !mayBePart(root) && modeOf(content, arrival, settings.updates) === 'snapshot';
  }

  /** Takes the last text, and gives the skeleton, which is then well-formed. */
  async #endText(last: Buffer): Promise<Skeleton> {
    if (last.length) await this.#take(last);
    await this.#take(undefined);
    const { skeleton, inPiece } = this.#splitter;
    const spot = inPiece && this.#splitter.lastTag;
    if (spot) throw Unreadable.of({ rule: 'xml', message: 'The message is cut off.', spot, isCut: true });
    this.#splitter.finish();
    const scanned = this.#form.scan(skeleton);
    if (scanned.fault) throw Unreadable.of(scanned.fault);
    const inner = this.#started ? undefined : this.#form.unwrap(scanned.root, skeleton);
    if (!inner) return skeleton;
    this.#splitter = new Splitter(this.#options.limits);
    this.#text = new WholeText(this.#options.limits.pieceBytes);
    return this.#endText(inner);
  }

  async #finish(skeleton: Skeleton): Promise<CheckedMessage> {
    const read = this.#readHead();
    const { head, root, publication = root } = read;
    this.#started ??= await this.#startWith(read);
    const { setup, schema, dispatcher, needsFallback } = this.#started;
    const [, result] = await Promise.all([dispatcher.finish(), this.#call('checkSkeleton', skeleton, setup)]);
    const totals = this.#totals;
    const locate = skeletonLocator(skeleton);
    totals.addResult(result, WHOLE_MESSAGE);
    this.#carried.finish(root, locate, this.#log);
    if (this.#isWholeSnapshot(head, root)) totals.checkAsSnapshot();
    for (const rule of RULES) {
      for (const { at, schemaPlaces = [], ...notice } of rule.message?.({ head, root, now: this.#options.now }) ?? []) {
        this.#held.add(findingOf(rule.id, { ...notice, at: locate(at) }), schemaPlaces.map(locate));
      }
    }
    this.#form.reportStart(skeleton);
    const reach: SchemaCoverage = (await needsFallback)
      ? await this.#validateWhole(setup)
      : { coverage: result.coverage, unusable: result.unusable, validator: 'built-in' };
    totals.reportSlips();
    this.#held.release(result.findings.filter(({ rule }) => rule === 'schema'));
    const { gap, ...verdict } = verdictOf(schema, reach, totals, read.namespaces);
    if (gap) this.#log.notice('schema-missing', { at: locate(root), message: gap });
    const profile = this.#json && verdict.verdict === 'invalid' && publication.attributes.profileName;
    if (profile && !verdict.schema?.endsWith(' JSON')) {
      const message = `The message follows the profile ${quoted(profile)}, which may allow what the schema "${verdict.schema}" does not. Import the profile's JSON Schemas.`;
      this.#log.notice('schema-missing', { at: locate(publication), message });
    }
    const assessment: Assessment = {
      ...head,
      situations: totals.situations,
      records: totals.records,
      placed: totals.placed,
      ...verdict,
      verdict: this.#form.isRefused && verdict.verdict === 'valid' ? 'invalid' : verdict.verdict,
      envelope: head.envelope ?? this.#form.wrapper?.envelope ?? null,
      cause: null,
      ruleCounts: this.#log.ruleCounts,
    };
    const spots = {
      publication: locate(publication),
      publicationTime: locate(child(publication, 'publicationTime') ?? publication),
    };
    return {
      assessment,
      log: this.#log,
      spots,
      carried: this.#carried,
      strays: totals.strays,
      pages: this.#pages,
      transcoded: this.#transcoded,
    };
  }

  /** A missing end tag shows only much later, as a piece without end. The fault to name is the first one. */
  async #earliestFault(noticed: Fault): Promise<Fault> {
    const rest = this.#splitter.finish();
    // What was said of the whole message, by a transport or by its first characters, needs no second opinion.
    if (noticed.spot === MESSAGE_START) return noticed;
    const { limits } = this.#options;
    const faults = [scanSkeleton(this.#splitter.skeleton, limits).fault];
    const inRest = rest && scanPiece(rest.bytes.toString(), parseScope(rest.scope), limits).fault;
    if (rest && inRest) faults.unshift(faultInMessage(rest.spot, inRest));
    await this.#started?.dispatcher.finish().catch((error: unknown) => {
      if (!(error instanceof Unreadable)) throw error;
      faults.push(error.fault);
    });
    const found = faults.filter((fault) => fault !== undefined);
    const first = found.filter(({ isCut }) => !isCut).sort((a, b) => inDocumentOrder(a.spot, b.spot))[0];
    if (!first) return (noticed.isCut && found[0]) || noticed;
    return noticed.isCut || noticed.rule === 'limit' || inDocumentOrder(first.spot, noticed.spot) <= 0
      ? first
      : noticed;
  }

  #unreadable(fault: Fault): CheckedMessage {
    const { settings, limits } = this.#options;
    const document = parseDocument((this.#json ?? this.#splitter).skeleton.text.slice(0, SEARCHED_BYTES));
    const read = document ? readHead(document, settings, PARTS).head : NO_HEAD;
    const head: MessageHead = this.#json ? { ...read, encoding: 'json' } : read;
    const log = new FindingLog(settings.rules, limits.findingsPerRule);
    for (const finding of this.#log.findings)
      if (finding.rule === 'encoding' && !this.#form.start.isForeign) log.add(finding);
    return { ...unreadable(fault, head, log), pages: this.#pages, transcoded: this.#transcoded };
  }
}

/** Reads and judges one message, given its bytes without compression. It never holds more than a few batches of them. */
export const checkMessage = (bytes: Bytes, options: MessageCheckOptions): Promise<CheckedMessage> =>
  new MessageChecker(options).run(bytes);

import type { Time } from '../../shared/base/time.ts';
import { NO_HEAD, type ReadHead, readHead } from '../../shared/datex/head.ts';
import { foreignContent, foreignDocument } from '../../shared/datex/not-datex.ts';
import { child, type XmlElement } from '../../shared/document/element.ts';
import { parseScope, parseXml } from '../../shared/document/parse.ts';
import { inDocumentOrder, rebased } from '../../shared/document/positions.ts';
import type { Gazetteer } from '../../shared/locations/gazetteer.ts';
import type { Limits } from '../../shared/model/limits.ts';
import {
  type Assessment,
  type DeliverySettings,
  type PageStart,
  readingSettingsOf,
} from '../../shared/model/message.ts';
import { PARTS } from '../../shared/publications/registry.ts';
import { RULES } from '../../shared/rules/registry.ts';
import { expand } from '../../shared/schema/model.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';
import { toUtf8 } from '../platform/bytes/decode.ts';
import { type Fault, MESSAGE_START, Unreadable } from '../platform/bytes/unreadable.ts';
import type { SchemaChoice, SchemaQuestion } from '../reference/schemas/schema-source.ts';
import { type Assessed, unreadable, WHOLE_MESSAGE } from './assessed.ts';
import { FindingLog } from './finding-log.ts';
import { type FlowOptions, PieceFlow } from './piece-flow.ts';
import type { PieceKeeper } from './piece-keeper.ts';
import type { Pool } from './pool.ts';
import { skeletonLocator } from './skeleton.ts';
import { type Piece, Splitter } from './splitter.ts';
import { Tally } from './tally.ts';
import { verdictOf } from './verdict.ts';
import { faultInPiece, faultInSkeleton } from './well-formed.ts';
import type { MessageFrame } from './worker/read-batch.ts';

export interface AssessOptions {
  settings: DeliverySettings;
  limits: Limits;
  now: Time;
  charset?: string;
  pool: Pool;
  chooseSchema(question: SchemaQuestion): Promise<SchemaChoice>;
  gazetteer: Gazetteer | undefined;
  keeper?: PieceKeeper;
  onPiece?: FlowOptions['absorb'];
}

const PAGE_BYTES = 4 * 1024 * 1024;
const SNIFF_BYTES = 2048;
/** How much of an oversized piece is searched for the missing end tag that is the usual cause. */
const SEARCHED_BYTES = 1024 * 1024;

/** What is set up once the head of the message is known. */
interface Begun {
  frame: MessageFrame;
  schema: SchemaChoice;
  flow: PieceFlow;
}

/** One run of reading and judging over one message. */
class Assessor {
  readonly #options: AssessOptions;
  readonly #splitter: Splitter;
  readonly #log: FindingLog;
  readonly #tally: Tally;
  readonly #pages: PageStart[] = [{ ...WHOLE_MESSAGE, offset: 0 }];
  #transcoded = false;
  #start = Buffer.alloc(0);
  /** What the message is, where its start shows that it is no XML feed. */
  #foreign: string | undefined;
  #ended = false;
  #begun: Begun | undefined;

  constructor(options: AssessOptions) {
    this.#options = options;
    this.#splitter = new Splitter(options.limits);
    this.#log = new FindingLog(options.settings.rules, options.limits.findingsPerRule);
    this.#tally = new Tally(this.#log);
  }

  async run(bytes: Bytes): Promise<Assessed> {
    try {
      const text = toUtf8(bytes, {
        charset: this.#options.charset,
        onFault: (message, inDeclaration) =>
          this.#log.notice('encoding', { at: inDeclaration ? MESSAGE_START : this.#splitter.lastTag, message }),
        onTranscode: () => {
          this.#transcoded = true;
        },
      });
      for await (const chunk of text) await this.#take(chunk);
      await this.#take(undefined);
      this.#ended = true;
      if (this.#splitter.inPiece) throw new Unreadable('The message is cut off.', this.#splitter.lastTag);
      return await this.#conclude();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return this.#unreadable(await this.#earliestFault(error.fault));
    }
  }

  async #take(chunk: Buffer | undefined): Promise<void> {
    if (this.#start.length < SNIFF_BYTES) {
      if (chunk) this.#start = Buffer.concat([this.#start, chunk.subarray(0, SNIFF_BYTES - this.#start.length)]);
      this.#foreign = chunk && this.#start.length < SNIFF_BYTES ? undefined : foreignContent(this.#start.toString());
      if (this.#foreign) throw new Unreadable(this.#foreign);
    }
    for (const piece of this.#splitter.push(chunk)) {
      this.#begun ??= await this.#begin(this.#readHead());
      this.#markPage(piece);
      this.#begun.flow.add(piece);
      while (this.#begun.flow.isFull) await this.#begun.flow.settle();
    }
  }

  #markPage({ offset, spot }: Piece): void {
    if (offset - (this.#pages.at(-1)?.offset ?? 0) >= PAGE_BYTES) this.#pages.push({ ...spot, offset });
  }

  #readHead(): ReadHead & { root: XmlElement } {
    const document = parseXml(this.#splitter.skeleton.text);
    const read = document && readHead(document, this.#options.settings, PARTS);
    if (!read?.root) throw new Unreadable(foreignDocument(document));
    return { ...read, root: read.root };
  }

  async #begin({ head, root, namespaces }: ReadHead & { root: XmlElement }): Promise<Begun> {
    const { settings, pool, keeper, gazetteer, now, onPiece, chooseSchema } = this.#options;
    const schema = await chooseSchema({ namespaces, preferred: settings.schemaSet });
    const frame: MessageFrame = {
      context: { ...readingSettingsOf(settings), country: head.country ?? undefined },
      schema: 'missing' in schema ? undefined : schema.fingerprint,
      root: expand(root),
      findingsPerRule: this.#options.limits.findingsPerRule,
    };
    const clock = { now, publicationTime: head.publicationTime };
    const absorb: FlowOptions['absorb'] = (result, piece, kept) => {
      this.#tally.addPiece(result, piece, frame.context, clock);
      onPiece?.(result, piece, kept);
    };
    return { frame, schema, flow: new PieceFlow({ frame, pool, keeper, gazetteer, absorb }) };
  }

  async #conclude(): Promise<Assessed> {
    const { skeleton } = this.#splitter;
    this.#splitter.finish();
    const fault = faultInSkeleton(skeleton, true);
    if (fault) throw new Unreadable(fault.message, fault.spot);
    const read = this.#readHead();
    const { head, root, publication = root } = read;
    this.#begun ??= await this.#begin(read);
    const { frame, schema, flow } = this.#begun;
    const [, judged] = await Promise.all([flow.finish(), this.#options.pool.call('judgeSkeleton', skeleton, frame)]);
    const tally = this.#tally;
    const locate = skeletonLocator(skeleton);
    tally.addJudged(judged, WHOLE_MESSAGE);
    for (const rule of RULES) {
      for (const notice of rule.message?.({ head, root, now: this.#options.now }) ?? []) {
        this.#log.notice(rule.id, { ...notice, at: locate(notice.at) });
      }
    }
    if (/^\s+<\?xml\s/.test(skeleton.text)) {
      const message =
        'White space stands before the XML declaration. Strict parsers refuse the whole message for that.';
      this.#log.notice('xml', { at: MESSAGE_START, message, severity: 'warning' });
    }
    const { gap, ...verdict } = verdictOf(schema, judged, tally, read.namespaces);
    if (gap) this.#log.notice('schema-missing', { at: locate(root), message: gap });
    const assessment: Assessment = {
      ...head,
      situations: tally.situations,
      records: tally.records,
      placed: tally.placed,
      ...verdict,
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
      strays: tally.strays,
      pages: this.#pages,
      transcoded: this.#transcoded,
    };
  }

  /** A missing end tag shows only much later, as a piece without end. The fault to name is the first one. */
  async #earliestFault(noticed: Fault): Promise<Fault> {
    const rest = this.#splitter.finish();
    // What was said of the whole message, by a transport or by its first characters, needs no second opinion.
    if (noticed.spot === MESSAGE_START) return noticed;
    const faults = [faultInSkeleton(this.#splitter.skeleton, false)];
    if (rest) {
      const whole = this.#ended && rest.bytes.length <= SEARCHED_BYTES;
      const fault = faultInPiece(rest.bytes.toString('utf8', 0, SEARCHED_BYTES), whole, parseScope(rest.scope));
      faults.push(fault && { ...fault, spot: rebased(rest.spot, fault.spot) });
    }
    await this.#begun?.flow.finish().catch((error: unknown) => {
      if (!(error instanceof Unreadable)) throw error;
      faults.push(error.fault);
    });
    const found = faults.filter((fault) => fault !== undefined).sort((a, b) => inDocumentOrder(a.spot, b.spot))[0];
    return found && (noticed.rule === 'limit' || inDocumentOrder(found.spot, noticed.spot) <= 0) ? found : noticed;
  }

  #unreadable(fault: Fault): Assessed {
    const { settings, limits } = this.#options;
    const document = parseXml(this.#splitter.skeleton.text.slice(0, SEARCHED_BYTES));
    const head = document ? readHead(document, settings, PARTS).head : NO_HEAD;
    const log = new FindingLog(settings.rules, limits.findingsPerRule);
    for (const finding of this.#log.findings) if (finding.rule === 'encoding' && !this.#foreign) log.add(finding);
    return { ...unreadable(fault, head, log), pages: this.#pages, transcoded: this.#transcoded };
  }
}

/** Reads and judges one message, given its bytes without compression. It never holds more than a few batches of them. */
export const assess = (bytes: Bytes, options: AssessOptions): Promise<Assessed> => new Assessor(options).run(bytes);

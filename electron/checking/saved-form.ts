import { quoted } from '../../shared/base/wording.ts';
import { type Embedded, embeddedMessage } from '../../shared/datex/embedded.ts';
import type { XmlElement } from '../../shared/document/element.ts';
import { parseXml } from '../../shared/document/parse.ts';
import { lineEndsOf, type Position } from '../../shared/document/positions.ts';
import type { Limits } from '../../shared/model/limits.ts';
import { MESSAGE_START, Unreadable } from '../platform/bytes/unreadable.ts';
import type { FindingLog } from './finding-log.ts';
import { MessageStart } from './message-start.ts';
import { type Skeleton, skeletonLocator, skeletonPositions } from './skeleton.ts';
import { type Scanned, scanSkeleton } from './well-formed.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a buffer's zeros, and the end mark of a DOS text
const PADDING = /^[\s\0\x1a]+$/;

function byteOffsetOf(text: string, { line, column }: Position): number {
  const lineStart = (lineEndsOf(text)[line - 2] ?? -1) + 1;
  let index = lineStart;
  for (let step = 1; step < column; step++) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return Buffer.byteLength(text.slice(0, index));
}

/** Finds the message in a file that holds more than that, reports the rest, and keeps the file's lines and columns. */
export class SavedForm {
  readonly start = new MessageStart();
  /** It was read, but no strict parser would find a DATEX II message in it, so it is never valid. */
  isRefused = false;
  /** Set once the message has been taken out of an element's text. */
  wrapper: (Pick<Embedded, 'envelope'> & { text: string }) | undefined;
  readonly #log: FindingLog;
  readonly #limits: Limits;

  constructor(log: FindingLog, limits: Limits) {
    this.#log = log;
    this.#limits = limits;
  }

  /** Scans a complete skeleton, and cuts off what cannot belong to the message. */
  scan(skeleton: Skeleton): Scanned {
    const scanned = scanSkeleton(skeleton, this.#limits);
    if (scanned.fault?.rule !== 'xml') return scanned;
    const end = parseXml(skeleton.text)?.end ?? skeleton.text.length;
    const rest = skeleton.text.slice(end);
    const isPadding = PADDING.test(rest);
    // Text after a bare message may be the error that made its writer stop, so only a saved log is read past it.
    if (!rest || !(isPadding || (this.start.preamble && !/<[\p{L}/?]/u.test(rest)))) return scanned;
    const shortened = scanSkeleton({ ...skeleton, text: skeleton.text.slice(0, end) }, this.#limits);
    if (shortened.fault) return scanned;
    const at = { ...skeletonPositions(skeleton)(skeleton.text.length - rest.trimStart().length), path: '/' };
    const what = isPadding ? 'Invisible filling' : `The text ${quoted(rest.trim())}`;
    const message = `${what} stands after the end of the message, and was skipped. Strict parsers refuse the file: remove it.`;
    this.#log.notice('xml', { at, message });
    this.isRefused = true;
    skeleton.text = skeleton.text.slice(0, end);
    return shortened;
  }

  /** The text to check instead of a document that is no DATEX II, but holds a message as text. Throws `Unreadable`. */
  unwrap(document: XmlElement | undefined, skeleton: Skeleton): Buffer | undefined {
    const embedded = document && !this.wrapper ? embeddedMessage(document, skeleton.text) : undefined;
    if (!embedded) return undefined;
    const { holder, envelope, xml, message } = embedded;
    const at = skeletonLocator(skeleton)(holder);
    if (xml === undefined) throw new Unreadable(message, at);
    this.#log.notice('xml', { at, message });
    this.isRefused = true;
    this.wrapper = { envelope, text: skeleton.text };
    return Buffer.from(xml);
  }

  /** Reports what stands before the XML. */
  reportStart({ text }: Skeleton): void {
    const { preamble } = this.start;
    if (preamble) {
      this.#log.notice('xml', { at: MESSAGE_START, message: preamble });
      this.isRefused = true;
    } else if (/^\s+<\?xml\s/.test(this.wrapper?.text ?? text)) {
      const message =
        'White space stands before the XML declaration. Strict parsers refuse the whole message for that.';
      this.#log.notice('xml', { at: MESSAGE_START, message, severity: 'warning' });
    }
  }

  /** Where a place in the checked text lies in the text as received. */
  offsetOf(position: Position, offset: number): number {
    return (this.wrapper ? byteOffsetOf(this.wrapper.text, position) : offset) + this.start.droppedBytes;
  }
}

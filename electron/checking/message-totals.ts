import { quoted } from '../../shared/base/wording.ts';
import { inDocumentOrder, rebased, type Spot } from '../../shared/document/positions.ts';
import type { ReadingContext, RecordOutline } from '../../shared/model/situation.ts';
import type { Clock } from '../../shared/publications/rule.ts';
import { RULES } from '../../shared/rules/registry.ts';
import { explainSlips, type NamespaceSlip } from '../../shared/schema/namespace-slips.ts';
import type { FindingLog } from './finding-log.ts';
import { partLocator } from './locate.ts';
import { type MisplacedRecords, type PieceResult, type RuleResult, spotOfKey } from './piece-result.ts';
import type { Piece } from './splitter.ts';

const OUTLINE_RULES = RULES.filter((rule) => rule.outline);

/** Adds a value to a set, and tells whether it was there already. */
const isRepeat = (seen: Set<string>, value: string): boolean => seen.size === seen.add(value).size;

/** Sums up a message's pieces in document order, and finds the faults that lie between them. */
export class MessageTotals {
  situations = 0;
  records = 0;
  placed = 0;
  schemaFaults = 0;
  national = 0;
  strays: MisplacedRecords | undefined;
  readonly #situationIds = new Set<string>();
  readonly #recordIds = new Map<string, string>();
  readonly #keys = new Map<string, Set<string>>();
  readonly #slips = new Map<string, NamespaceSlip<Spot>>();
  readonly #log: FindingLog;

  constructor(log: FindingLog) {
    this.#log = log;
  }

  addResult(
    { findings, omitted, keys, national, slips, strays }: RuleResult,
    origin: Spot,
    records: RecordOutline[] = [],
  ): void {
    this.national += national;
    if (slips) for (const slip of slips) this.#addSlip({ ...slip, at: rebased(origin, slip.at) });
    if (strays) {
      this.strays ??= { count: 0, first: rebased(origin, strays.first) };
      this.strays.count += strays.count;
    }
    for (const finding of findings) {
      if (finding.rule === 'schema' && finding.severity === 'error') this.schemaFaults++;
      this.#log.add({ ...finding, ...rebased(origin, finding) });
    }
    for (const count of omitted ?? []) {
      if (count.rule === 'schema') this.schemaFaults += count.count;
      this.#log.count(count);
    }
    for (const entry of keys) {
      const [name, key] = entry;
      const seen = this.#keys.get(name) ?? new Set();
      this.#keys.set(name, seen);
      if (!isRepeat(seen, key)) continue;
      this.schemaFaults++;
      const spot = spotOfKey(entry);
      this.#log.notice('schema', {
        at: rebased(origin, spot),
        message: name
          ? `An earlier <${name}> also has ${key}, which the schema requires to be unique.`
          : `The id ${quoted(key)} is used twice. The schema allows each id once in a message.`,
        record: this.#log.keeps('schema') ? records.find((record) => record.spot.path === spot.path) : undefined,
      });
    }
  }

  #addSlip(slip: NamespaceSlip<Spot>): void {
    const known = this.#slips.get(slip.written);
    if (!known || inDocumentOrder(slip.at, known.at) < 0) this.#slips.set(slip.written, slip);
  }

  /** Once all results are in: a wrong namespace is one fault, however many elements are in it. */
  reportSlips(): void {
    const [first, ...others] = [...this.#slips.values()].sort((a, b) => inDocumentOrder(a.at, b.at));
    if (!first) return;
    this.schemaFaults++;
    this.#log.notice('schema', { at: first.at, message: explainSlips([first, ...others]) });
  }

  addPiece(result: PieceResult, piece: Piece, context: ReadingContext, clock: Clock): void {
    const origin = piece.spot;
    const { situationId, records } = result;
    this.addResult(result, origin, records);
    if (situationId === undefined) return;
    this.situations++;
    this.records += records.length;
    this.placed += result.placed;
    if (isRepeat(this.#situationIds, situationId) && situationId) {
      const message = `The situation id "${situationId}" is used twice in this message.`;
      this.#log.notice('duplicate-id', { at: origin, message, record: { situationId } });
    }
    const locatePart = partLocator(piece, context);
    for (const [ordinal, record] of records.entries()) {
      this.#checkId(record, origin);
      for (const rule of OUTLINE_RULES) {
        const notice = rule.outline?.(record, clock);
        if (!notice) continue;
        const at = this.#log.keeps(rule.id) ? locatePart(ordinal, notice.at) : origin;
        this.#log.notice(rule.id, { record, ...notice, at });
      }
    }
  }

  #checkId(record: RecordOutline, origin: Spot): void {
    const owner = this.#recordIds.get(record.id);
    if (owner === undefined) {
      this.#recordIds.set(record.id, record.situationId);
      return;
    }
    const where = owner === record.situationId ? 'twice in its situation' : `in situation "${owner}" too`;
    const message = `The record id "${record.id}" is used ${where}.`;
    this.#log.notice('duplicate-id', { at: rebased(origin, record.spot), message, record });
  }
}

import { inDocumentOrder, rebased, type Spot, shifted } from '../../shared/document/positions.ts';
import { isMadeUpId, type ReadingContext, type RecordOutline } from '../../shared/model/situation.ts';
import type { Clock, Notice, SnapshotFacts } from '../../shared/publications/rule.ts';
import { RULES } from '../../shared/rules/registry.ts';
import { explainSlips, type NamespaceSlip } from '../../shared/schema/namespace-slips.ts';
import { explainRepeatedId } from '../../shared/schema/values.ts';
import { type FindingLog, findingOf } from './finding-log.ts';
import type { HeldFindings } from './held-findings.ts';
import { partLocator } from './locate.ts';
import { type MisplacedRecords, type PieceResult, type RuleResult, spotOfKey, type UniqueKey } from './piece-result.ts';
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
  /** For each record id, the situation that had it first. */
  readonly #recordIds = new Map<string, { id: string }>();
  /** The paths in the latest piece at which the schema found a key repeated. */
  readonly #repeatedKeys = new Set<string>();
  /** By constraint, then by key: where it first stood, if that can be after its place in the skeleton. */
  readonly #keys = new Map<string, Map<string, Spot | undefined>>();
  readonly #slips = new Map<string, NamespaceSlip<Spot>>();
  readonly #references: SnapshotFacts['references'] = [];
  readonly #log: FindingLog;
  readonly #held: HeldFindings;

  constructor(log: FindingLog, held: HeldFindings) {
    this.#log = log;
    this.#held = held;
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
    for (const { schemaPlaces = [], ...finding } of findings) {
      if ((finding.rule === 'schema' || finding.rule === 'json') && finding.severity === 'error') this.schemaFaults++;
      this.#held.add(
        { ...finding, ...rebased(origin, finding) },
        schemaPlaces.map((place) => shifted(origin, place)),
      );
    }
    for (const count of omitted ?? []) {
      if (count.rule === 'schema') this.schemaFaults += count.count;
      this.#log.count(count);
    }
    if (this.#repeatedKeys.size) this.#repeatedKeys.clear();
    for (const entry of keys) this.#addKey(entry, origin, records);
  }

  #addKey(entry: UniqueKey, origin: Spot, records: RecordOutline[]): void {
    const [name, key, , , path, namesake] = entry;
    const constraint = namesake ? `${name} ${namesake}` : name;
    const seen = this.#keys.get(constraint) ?? new Map<string, Spot | undefined>();
    this.#keys.set(constraint, seen);
    if (!seen.has(key)) {
      seen.set(key, records.length ? undefined : rebased(origin, spotOfKey(entry)));
      return;
    }
    // The skeleton comes last, though it may stand first. The fault is at the later of the two.
    const spot = rebased(origin, spotOfKey(entry));
    const [earlier, later] = [seen.get(key) ?? spot, spot].sort(inDocumentOrder);
    seen.set(key, earlier);
    this.schemaFaults++;
    this.#repeatedKeys.add(spot.path);
    this.#log.notice('schema', {
      at: later as Spot,
      message: name
        ? `An earlier <${name}> also has ${key}, which the schema requires to be unique.`
        : explainRepeatedId(key),
      record: this.#log.keeps('schema') ? records.find((record) => record.spot.path === path) : undefined,
    });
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
    if (isRepeat(this.#situationIds, situationId) && situationId && !isMadeUpId(situationId)) {
      const message = `The situation id "${situationId}" is used twice in this message.`;
      this.#duplicate({ at: origin, message, record: { situationId } });
    }
    const situation = { id: situationId };
    const locatePart = partLocator(piece, context);
    for (const [ordinal, record] of records.entries()) {
      this.#checkId(record, situation, origin);
      for (const { target, id, spot } of record.references ?? []) {
        this.#references.push({ target, id, spot: rebased(origin, spot), record: { situationId, id: record.id } });
      }
      for (const rule of OUTLINE_RULES) {
        const notice = rule.outline?.(record, clock);
        if (!notice) continue;
        const at = this.#log.keeps(rule.id) ? locatePart(ordinal, notice.at) : origin;
        this.#log.notice(rule.id, { record, ...notice, at });
      }
    }
  }

  /** After the last piece of a message that holds all of its supplier's records. */
  checkAsSnapshot(): void {
    // A misplaced record was not read, and may be the one that a reference names.
    if (this.strays) return;
    const facts: SnapshotFacts = {
      references: this.#references,
      holds: (target, id) => (target === 'situation' ? this.#situationIds : this.#recordIds).has(id),
    };
    for (const rule of RULES) for (const notice of rule.snapshot?.(facts) ?? []) this.#log.notice(rule.id, notice);
  }

  #checkId(record: RecordOutline, situation: { id: string }, origin: Spot): void {
    const owner = this.#recordIds.get(record.id);
    if (owner === undefined) {
      this.#recordIds.set(record.id, situation);
      return;
    }
    if (isMadeUpId(record.id)) return;
    const earlier = `${owner.id === situation.id ? 'the earlier ' : ''}situation "${owner.id}"`;
    const where = owner === situation ? 'twice in its situation' : `in ${earlier} too`;
    const message = `The record id "${record.id}" is used ${where}.`;
    this.#duplicate({ at: rebased(origin, record.spot), message, record });
  }

  #duplicate(notice: Notice<Spot>): void {
    const finding = findingOf('duplicate-id', notice);
    if (this.#repeatedKeys.has(notice.at.path)) this.#log.add({ ...finding, repeatsSchema: true });
    else this.#held.add(finding, [notice.at]);
  }
}

import type { Time } from '../../base/time.ts';
import { counted, utc } from '../../base/wording.ts';
import type { RecordSummary } from '../../model/record.ts';
import { type Completeness, type Freshness, isFailedDelivery, type SeenMessage, type SupplierReport } from './model.ts';

/** A supplier's text could make these lists as long as it likes. */
const MOST_NAMES = 20;

interface Ages extends Pick<Freshness, 'address' | 'publication' | 'greatestAgeMs' | 'longestPauseMs'> {
  latest: Time;
  count: number;
  sum: number;
  /** Of the message after the one at hand. */
  published: Time;
  received: Time;
  /** When the publication time next changed, or else when the last message came. */
  changed: Time;
}

type Content = Pick<SupplierReport, 'schemas' | 'publications' | 'messages' | 'freshness' | 'caveats'>;

/** Sums up what messages are, and how fresh. They must come newest first. */
export class ContentTally {
  readonly #messages: Content['messages'] = { valid: 0, invalid: 0, unchecked: 0, unreadable: 0, failed: 0 };
  readonly #schemas = new Set<string>();
  readonly #unvalidated = new Set<string>();
  readonly #ages = new Map<string, Ages>();
  readonly #validated = new Set<string>();
  #extended = 0;
  #lacksProfile = false;

  add(message: SeenMessage, address: string): void {
    const { verdict, schema, version, publication, needsProfile } = message;
    this.#messages[isFailedDelivery(message) ? 'failed' : verdict]++;
    if (verdict === 'unreadable') return;
    if (schema) this.#schemas.add(schema);
    if (needsProfile && verdict === 'invalid') this.#extended++;
    if (needsProfile && verdict === 'unchecked') this.#lacksProfile = true;
    if (!publication) return;
    const names = schema ? this.#validated : this.#unvalidated;
    if (names.size < MOST_NAMES) names.add(`DATEX II ${version} ${publication}`);
    this.#addAge(message, address, publication);
  }

  #addAge({ arrival, receivedAt, publicationTime, layers }: SeenMessage, address: string, publication: string): void {
    const isTable = layers?.length && layers.every(({ side }) => side === 'descriptions');
    if (arrival.channel === 'file' || publicationTime === null || isTable) return;
    const key = `${address} ${publication}`;
    const age = receivedAt - publicationTime;
    const ages = this.#ages.get(key) ?? {
      ...{ address, publication, latest: publicationTime, count: 0, sum: 0, greatestAgeMs: age, longestPauseMs: 0 },
      ...{ published: publicationTime, received: receivedAt, changed: receivedAt },
    };
    if (this.#ages.size < MOST_NAMES) this.#ages.set(key, ages);
    if (publicationTime !== ages.published) ages.changed = ages.received;
    ages.longestPauseMs = Math.max(ages.longestPauseMs, ages.changed - receivedAt);
    ages.greatestAgeMs = Math.max(ages.greatestAgeMs, age);
    Object.assign(ages, {
      count: ages.count + 1,
      sum: ages.sum + age,
      published: publicationTime,
      received: receivedAt,
    });
  }

  finish(): Content {
    const { unchecked } = this.#messages;
    const caveats = [
      unchecked > 0 &&
        `${counted(unchecked, 'message')} could not be validated, because we have no schema that fits.${this.#lacksProfile ? ' Please send us the schema of your profile.' : ''}`,
      this.#extended > 0 &&
        'Some schema errors seem to come from an extension that the schema used does not have. Please send us the schema of your profile.',
    ];
    return {
      schemas: [...this.#schemas],
      publications: [...(this.#schemas.size ? this.#validated : this.#unvalidated)],
      messages: this.#messages,
      freshness: [...this.#ages.values()].map(({ address, publication, latest, sum, count, ...ages }) => ({
        address,
        publication,
        latestPublicationTime: utc(latest),
        meanAgeMs: Math.round(sum / count),
        greatestAgeMs: ages.greatestAgeMs,
        longestPauseMs: ages.longestPauseMs,
      })),
      caveats: caveats.filter((caveat) => caveat !== false),
    };
  }
}

export function addToCompleteness(totals: Completeness, { anchor, road, validity, severity }: RecordSummary): void {
  totals.records++;
  if (anchor) totals.position++;
  if (road) totals.road++;
  if (validity.end !== undefined) totals.end++;
  if (severity !== 'unknown') totals.severity++;
}

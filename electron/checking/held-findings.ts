import type { Position } from '../../shared/document/positions.ts';
import type { Finding } from '../../shared/model/finding.ts';
import type { FindingLog, MayRepeat } from './finding-log.ts';

/** Bounds the memory. A finding beyond it keeps its severity. */
const MOST_HELD = 100_000;

const keyOf = ({ line, column }: Position): string => `${line}:${column}`;

/** Findings that may repeat a schema error which is known only at the end: one in the head, or one from libxml2. */
export class HeldFindings {
  readonly #held: { finding: Finding; places: string[] }[] = [];
  readonly #log: FindingLog;

  constructor(log: FindingLog) {
    this.#log = log;
  }

  /** `places` are where the schema would report the same fault. */
  add(finding: MayRepeat<Finding>, places: Position[]): void {
    if (places.length && this.#held.length < MOST_HELD) this.#held.push({ finding, places: places.map(keyOf) });
    else this.#log.add(finding);
  }

  /** Logs them, now that the places of the schema's errors are known. */
  release(schemaErrors: Position[]): void {
    const faulty = new Set(schemaErrors.map(keyOf));
    for (const { finding, places } of this.#held.splice(0)) {
      this.#log.add({ ...finding, repeatsSchema: places.some((place) => faulty.has(place)) });
    }
  }
}

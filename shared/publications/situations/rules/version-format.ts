import { quoted } from '../../../base/wording.ts';
import { child } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import { withChildren } from '../../schema-places.ts';
import type { ReadRecord } from '../reading/situation.ts';

const WHOLE = /^\d+$/;

export const versionFormat: Rule<ReadRecord> = {
  id: 'version-format',
  severity: 'warning',
  group: 'message',
  description: 'A version must be a whole number, 0 or more.',
  why: 'Consumers compare versions as numbers to tell which is newer. Here the version time decides instead.',
  source: 'Developers Guide 7.6',
  remedy: 'Count versions from 1, and raise the number with every change.',
  *record({ element, situation, summary: { version } }) {
    const situationVersion = situation.attributes.version?.trim();
    // Only DATEX II 2 gives situations a version.
    if (
      situationVersion !== undefined &&
      !WHOLE.test(situationVersion) &&
      child(situation, 'situationRecord') === element
    ) {
      yield { at: situation, message: `The situation's version is ${quoted(situationVersion)}, not a whole number.` };
    }
    if (WHOLE.test(version)) return;
    const at = child(element, 'situationRecordVersion') ?? element;
    yield at === element && element.attributes.version === undefined
      ? { at, message: 'The record has no version.', schemaPlaces: withChildren(element) }
      : {
          at,
          message: `The record's version is ${quoted(version)}, not a whole number.`,
          schemaPlaces: at === element ? [] : [at],
        };
  },
};

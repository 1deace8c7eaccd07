import { child, descendant } from '../../document/element.ts';
import { isPublication } from '../../model/outer-elements.ts';
import type { Rule } from '../../publications/rule.ts';
import { withChildren } from '../../publications/schema-places.ts';
import type { ReadRecord } from '../../publications/situations/reading/situation.ts';

export const timeMissing: Rule<ReadRecord> = {
  id: 'time-missing',
  severity: 'warning',
  group: 'message',
  description: 'A publication must have its time, and a record its version time and its start.',
  why: 'They decide which delivery is the newer, and when an event is shown.',
  remedy: 'Send publicationTime, situationRecordVersionTime and overallStartTime.',
  *message({ root }) {
    const untimed = [root, ...root.children].find(
      (element) => isPublication(element) && !child(element, 'publicationTime'),
    );
    if (untimed)
      yield {
        at: untimed,
        message: 'The publication has no publicationTime, so an outdated one cannot be recognised.',
        schemaPlaces: withChildren(untimed),
      };
  },
  *record({ element, versionTime, validity }) {
    if (!versionTime && !child(element, 'situationRecordVersionTime')) {
      yield {
        at: element,
        message: 'The record has no situationRecordVersionTime.',
        schemaPlaces: withChildren(element),
      };
    }
    if (!validity.start && !descendant(validity.element, 'overallStartTime')) {
      yield {
        at: validity.element ?? element,
        message: 'The record has no overallStartTime, and was taken as having begun.',
        schemaPlaces: validity.element
          ? [validity.element, ...validity.element.children.flatMap(withChildren)]
          : withChildren(element),
      };
    }
  },
};

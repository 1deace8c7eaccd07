import { quoted } from '../../../base/wording.ts';
import type { Rule, SnapshotFacts } from '../../rule.ts';

/** Fewer unknown situations than this are slips, not a supplier's habit. */
const HABIT = 3;

/** NDW relates current works to its planning feed, and NTIS events to ones that are long over. */
function relatesToAnotherFeed({ references, holds }: SnapshotFacts): boolean {
  const related = new Set(references.filter(({ target }) => target === 'situation').map(({ id }) => id));
  const unknown = [...related].filter((id) => !holds('situation', id)).length;
  return unknown >= HABIT && unknown > related.size / 2;
}

export const referenceUnknown: Rule = {
  id: 'reference-unknown',
  severity: 'warning',
  group: 'message',
  description:
    'In a snapshot, a managedCause must name one of its records, and a relatedSituation one of its situations.',
  why: 'A consumer cannot follow the reference, and loses the cause or the link. Updates and parts of a snapshot are not judged, nor are the related situations of a supplier that keeps most of them in another feed.',
  source: 'DATEX II data dictionary, ManagedCause and Situation',
  remedy:
    'Correct the id, or send what it names. In version 3, name another feed with externalPublicationIdentifier. Check an update that does not say it is one with --updates situation.',
  *snapshot(facts) {
    const skipsRelated = relatesToAnotherFeed(facts);
    for (const { target, id, spot, record } of facts.references) {
      const isRelated = target === 'situation';
      if (facts.holds(target, id) || (isRelated && skipsRelated)) continue;
      const other = isRelated ? 'record' : 'situation';
      const hint = facts.holds(other, id) ? ` That is the id of a ${other}.` : '';
      yield {
        at: spot,
        record: isRelated ? { situationId: record.situationId } : record,
        message: `The ${isRelated ? 'related situation' : 'cause'} ${quoted(id)} is no ${target} of this message.${hint}`,
      };
    }
  },
};

import { changedWithoutVersion } from './delivery/changed-without-version.ts';
import { feedStale } from './delivery/feed-stale.ts';
import { idChurn } from './delivery/id-churn.ts';
import { publicationTimeFrozen } from './delivery/publication-time-frozen.ts';
import { publicationTimeWentBack } from './delivery/publication-time-went-back.ts';
import { recordFlapping } from './delivery/record-flapping.ts';
import { removedWithoutEnd } from './delivery/removed-without-end.ts';
import { snapshotIncomplete } from './delivery/snapshot-incomplete.ts';
import { snapshotShrank } from './delivery/snapshot-shrank.ts';
import { updateAfterEnd } from './delivery/update-after-end.ts';
import { versionWentBack } from './delivery/version-went-back.ts';
import { duplicateId } from './message/duplicate-id.ts';
import { encoding } from './message/encoding.ts';
import { limit } from './message/limit.ts';
import { schema } from './message/schema.ts';
import { schemaMissing } from './message/schema-missing.ts';
import { xml } from './message/xml.ts';
import type { Rule } from './rule.ts';
import { certificateExpiring } from './wire/certificate-expiring.ts';
import { charset } from './wire/charset.ts';
import { conditionalIgnored } from './wire/conditional-ignored.ts';
import { contentType } from './wire/content-type.ts';
import { getSoapDiffer } from './wire/get-soap-differ.ts';
import { gzipMissing } from './wire/gzip-missing.ts';
import { lastModifiedMissing } from './wire/last-modified-missing.ts';

/** In the order of the rule reference. */
export const RULES: Rule[] = [
  xml,
  encoding,
  limit,
  schema,
  schemaMissing,
  duplicateId,
  changedWithoutVersion,
  versionWentBack,
  updateAfterEnd,
  removedWithoutEnd,
  recordFlapping,
  idChurn,
  publicationTimeFrozen,
  publicationTimeWentBack,
  snapshotShrank,
  snapshotIncomplete,
  feedStale,
  certificateExpiring,
  charset,
  conditionalIgnored,
  contentType,
  getSoapDiffer,
  gzipMissing,
  lastModifiedMissing,
];

export const ruleById = (id: string): Rule | undefined => RULES.find((rule) => rule.id === id);

import type { Rule } from '../publications/rule.ts';
import { changedWithoutVersion } from './delivery/changed-without-version.ts';
import { feedStale } from './delivery/feed-stale.ts';
import { idChurn } from './delivery/id-churn.ts';
import { publicationTimeFrozen } from './delivery/publication-time-frozen.ts';
import { publicationTimeWentBack } from './delivery/publication-time-went-back.ts';
import { recordFlapping } from './delivery/record-flapping.ts';
import { recordsNotStored } from './delivery/records-not-stored.ts';
import { removedWithoutEnd } from './delivery/removed-without-end.ts';
import { snapshotIncomplete } from './delivery/snapshot-incomplete.ts';
import { snapshotShrank } from './delivery/snapshot-shrank.ts';
import { updateAfterEnd } from './delivery/update-after-end.ts';
import { versionWentBack } from './delivery/version-went-back.ts';

export const DELIVERY_RULES: Rule[] = [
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
  recordsNotStored,
  feedStale,
];

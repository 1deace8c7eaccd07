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
import { decimalComma } from './message/decimal-comma.ts';
import { duplicateId } from './message/duplicate-id.ts';
import { encoding } from './message/encoding.ts';
import { endWithoutEndTime } from './message/end-without-end-time.ts';
import { expiredStillPublished } from './message/expired-still-published.ts';
import { idMissing } from './message/id-missing.ts';
import { laneCount } from './message/lane-count.ts';
import { limit } from './message/limit.ts';
import { linkLocal } from './message/link-local.ts';
import { locationIncomplete } from './message/location-incomplete.ts';
import { locationMissing } from './message/location-missing.ts';
import { locationOutOfRange } from './message/location-out-of-range.ts';
import { locationOutsideCountry } from './message/location-outside-country.ts';
import { locationUnresolved } from './message/location-unresolved.ts';
import { notPublic } from './message/not-public.ts';
import { notReal } from './message/not-real.ts';
import { schema } from './message/schema.ts';
import { schemaMissing } from './message/schema-missing.ts';
import { srtiFlag } from './message/srti-flag.ts';
import { textGarbled } from './message/text-garbled.ts';
import { textLanguageRepeated } from './message/text-language-repeated.ts';
import { textPlaceholder } from './message/text-placeholder.ts';
import { timeFormat } from './message/time-format.ts';
import { timeInFuture } from './message/time-in-future.ts';
import { timeMissing } from './message/time-missing.ts';
import { timeOrder } from './message/time-order.ts';
import { typeMissing } from './message/type-missing.ts';
import { validityEndBeforeStart } from './message/validity-end-before-start.ts';
import { validityPeriod } from './message/validity-period.ts';
import { valueImplausible } from './message/value-implausible.ts';
import { versionFormat } from './message/version-format.ts';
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
  idMissing,
  typeMissing,
  duplicateId,
  versionFormat,
  timeFormat,
  timeMissing,
  timeOrder,
  timeInFuture,
  validityEndBeforeStart,
  validityPeriod,
  expiredStillPublished,
  endWithoutEndTime,
  decimalComma,
  locationMissing,
  locationIncomplete,
  locationOutOfRange,
  locationOutsideCountry,
  locationUnresolved,
  laneCount,
  valueImplausible,
  textGarbled,
  textPlaceholder,
  textLanguageRepeated,
  linkLocal,
  notReal,
  notPublic,
  srtiFlag,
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

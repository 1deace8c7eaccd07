import { decimalComma } from './message/decimal-comma.ts';
import { duplicateId } from './message/duplicate-id.ts';
import { encoding } from './message/encoding.ts';
import { endWithoutEndTime } from './message/end-without-end-time.ts';
import { expiredStillPublished } from './message/expired-still-published.ts';
import { idMissing } from './message/id-missing.ts';
import { laneCount } from './message/lane-count.ts';
import { limit } from './message/limit.ts';
import { linkLocal } from './message/link-local.ts';
import { locationDisplayPoint } from './message/location-display-point.ts';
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
import { statusAgainstTimes } from './message/status-against-times.ts';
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

export const MESSAGE_RULES: Rule[] = [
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
  statusAgainstTimes,
  endWithoutEndTime,
  decimalComma,
  locationMissing,
  locationIncomplete,
  locationOutOfRange,
  locationOutsideCountry,
  locationDisplayPoint,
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
];

import type { Rule } from '../publications/rule.ts';
import { decimalComma } from './message/decimal-comma.ts';
import { duplicateId } from './message/duplicate-id.ts';
import { encoding } from './message/encoding.ts';
import { json } from './message/json.ts';
import { laneCount } from './message/lane-count.ts';
import { limit } from './message/limit.ts';
import { linkLocal } from './message/link-local.ts';
import { locationOutOfRange } from './message/location-out-of-range.ts';
import { locationOutsideCountry } from './message/location-outside-country.ts';
import { locationUnresolved } from './message/location-unresolved.ts';
import { notPublic } from './message/not-public.ts';
import { notReal } from './message/not-real.ts';
import { schema } from './message/schema.ts';
import { schemaMissing } from './message/schema-missing.ts';
import { sizeImplausible } from './message/size-implausible.ts';
import { textGarbled } from './message/text-garbled.ts';
import { textLanguageRepeated } from './message/text-language-repeated.ts';
import { textPlaceholder } from './message/text-placeholder.ts';
import { timeFormat } from './message/time-format.ts';
import { timeInFuture } from './message/time-in-future.ts';
import { timeMissing } from './message/time-missing.ts';
import { typeMissing } from './message/type-missing.ts';
import { valueImplausible } from './message/value-implausible.ts';
import { xml } from './message/xml.ts';

export const MESSAGE_RULES: Rule[] = [
  xml,
  json,
  encoding,
  limit,
  schema,
  schemaMissing,
  typeMissing,
  duplicateId,
  timeFormat,
  timeMissing,
  timeInFuture,
  decimalComma,
  locationOutOfRange,
  locationOutsideCountry,
  locationUnresolved,
  laneCount,
  valueImplausible,
  sizeImplausible,
  textGarbled,
  textPlaceholder,
  textLanguageRepeated,
  linkLocal,
  notReal,
  notPublic,
];

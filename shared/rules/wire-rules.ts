import type { Rule } from '../publications/rule.ts';
import { certificateExpiring } from './wire/certificate-expiring.ts';
import { charset } from './wire/charset.ts';
import { conditionalIgnored } from './wire/conditional-ignored.ts';
import { contentType } from './wire/content-type.ts';
import { getSoapDiffer } from './wire/get-soap-differ.ts';
import { gzipMissing } from './wire/gzip-missing.ts';
import { lastModifiedMissing } from './wire/last-modified-missing.ts';

export const WIRE_RULES: Rule[] = [
  certificateExpiring,
  charset,
  conditionalIgnored,
  contentType,
  getSoapDiffer,
  gzipMissing,
  lastModifiedMissing,
];

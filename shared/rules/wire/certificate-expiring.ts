import { DAY } from '../../base/time.ts';
import { span, utc } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

/** Automatic renewal often waits until 30 days are left, so an earlier warning would be a false alarm. */
const NOTICE = 14 * DAY;

export const certificateExpiring: Rule = {
  id: 'certificate-expiring',
  severity: 'warning',
  group: 'wire',
  description: "The server's certificate should have over 14 days left.",
  why: 'When it expires, every client stops receiving at once.',
  remedy: 'Renew the certificate, and check that renewal is automatic.',
  *wire({ certificate, at }) {
    if (!certificate || certificate.validTo - at > NOTICE) return;
    const { subject, validTo } = certificate;
    yield validTo < at
      ? { message: `The certificate of ${subject} expired at ${utc(validTo)}.`, severity: 'error' }
      : { message: `The certificate of ${subject} expires in ${span(validTo - at)}, at ${utc(validTo)}.` };
  },
};

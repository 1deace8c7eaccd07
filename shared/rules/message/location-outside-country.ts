import type { Rule } from '../../publications/rule.ts';
import { coordinateChecks } from './coordinate-checks.ts';

export const locationOutsideCountry: Rule = {
  id: 'location-outside-country',
  severity: 'warning',
  group: 'message',
  description: "Coordinates should lie in or near the publisher's country.",
  why: '0, 0 stands for a missing position, and swapped coordinates put a European event in Africa or the Indian Ocean.',
  remedy: 'Send the latitude first, and leave out coordinates that are not known.',
  ...coordinateChecks(({ fault, written }, { country = '' }) => {
    const outside = `The coordinates ${written.join(', ')} lie far outside the publisher's country (${country.toUpperCase()})`;
    if (fault === 'zero') return { message: 'The coordinates 0, 0 stand for no position, and were not used.' };
    if (fault === 'swapped')
      return { message: `${outside}. Latitude and longitude seem swapped, and were read the other way round.` };
    if (fault !== 'outside') return undefined;
    const nearZero = written.every((degrees) => Math.abs(degrees) < 0.01);
    return { message: `${outside}.${nearZero ? ' They are all but 0, 0, which stands for no position.' : ''}` };
  }),
};

import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

const NUMBER_NAME =
  /itude$|^posList$|[a-z]Value$|distance|length|speed|height|width|weight|radius|capacity|percentage|temperature|duration|rate$|depth/i;

export const decimalComma: Rule = {
  id: 'decimal-comma',
  severity: 'error',
  group: 'message',
  description: 'A number must have a decimal point, not a comma.',
  why: 'Parsers refuse such a number or drop its decimals, which moves a position by up to 100 km.',
  source: 'XML Schema, xs:float',
  remedy: "Format numbers without regard to the server's language settings.",
  element: {
    wants: (name) => NUMBER_NAME.test(name),
    check(element) {
      const { text } = element;
      // Beside decimal points, a comma only parts the numbers of a list.
      if (!text.includes(',') || !/^[\d\s,+-]*\d,\d[\d\s,+-]*$/.test(text)) return undefined;
      return {
        message: `${quoted(text.trim())} has a decimal comma. It was read as a point.`,
        schemaPlaces: [element],
      };
    },
  },
};

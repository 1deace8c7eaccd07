import { quoted } from '../../../base/wording.ts';
import { enumOf } from '../../../datex/values.ts';
import { anyChild } from '../../items/fields.ts';
import type { Rule } from '../../rule.ts';
import { imageFormatOf } from '../image.ts';

const KNOWN = /^(png|bmp|jpeg|gif|tiff)$/;

export const imageFormat: Rule = {
  id: 'image-format',
  severity: 'warning',
  group: 'message',
  description: 'An embedded image must be in the format that it claims.',
  why: 'A consumer that trusts the label cannot decode it, and shows an empty sign.',
  remedy: 'Convert the image, or correct its imageFormat or mimeType.',
  element: {
    wants: (name) => name === 'imageData' || name === 'binary',
    check({ name, text, parent }) {
      if (!text.trim() || (name === 'binary' && parent?.name !== 'imageData')) return undefined;
      const label = enumOf(anyChild(parent, 'imageFormat', 'mimeType', 'imageType'));
      const claimed = label
        ?.toLowerCase()
        .replace(/^image\/(x-(ms-)?)?/, '')
        .replace('jpg', 'jpeg');
      const format = imageFormatOf(text);
      if (!label || format === claimed || (!format && !KNOWN.test(claimed ?? ''))) return undefined;
      const truth = format ? `a ${format.toUpperCase()}` : 'no picture that we know, and is not shown';
      return { group: `${format}`, message: `The image is labelled ${quoted(label)}, but is ${truth}.` };
    },
  },
};

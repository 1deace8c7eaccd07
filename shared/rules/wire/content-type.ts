import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

const XML = /^(text\/xml|application\/([\w.-]+\+)?xml)$/;
const JSON_TYPE = /^application\/([\w.-]+\+)?json$/;
const PACKED = /^application\/((x-)?gzip|octet-stream)$/;

export const contentType: Rule = {
  id: 'content-type',
  severity: 'warning',
  group: 'wire',
  description: 'A feed should be labelled as the XML or JSON that it is.',
  why: 'SOAP stacks and many HTTP clients refuse or mangle a body of another type.',
  source: 'Exchange 2020, annex K',
  remedy: 'Send Content-Type: text/xml; charset=utf-8, or application/json.',
  *wire({ headers, gzipped, isJson }) {
    const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase();
    const isGzipFile = gzipped && !headers['content-encoding'];
    if (!type) yield { message: 'The answer has no Content-Type header.' };
    else if (!(isJson ? JSON_TYPE : XML).test(type) && !(isGzipFile && PACKED.test(type))) {
      yield { message: `The Content-Type is ${quoted(type)}, but the content is ${isJson ? 'JSON' : 'XML'}.` };
    }
  },
};

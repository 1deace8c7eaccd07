import type { Rule } from '../../publications/rule.ts';

const plain = (label: string): string => label.toLowerCase().replace(/[-_]|[lb]e$/g, '');

export const charset: Rule = {
  id: 'charset',
  severity: 'warning',
  group: 'wire',
  description: 'The charset in the Content-Type header must be that of the content.',
  why: 'A client that believes the header garbles every accented letter.',
  source: 'RFC 7303, section 3',
  remedy: 'Send UTF-8, and say so in both the header and the XML declaration.',
  *wire({ headers, declaredEncoding, bytes }) {
    const stated = /charset\s*=\s*"?([\w.:-]+)/i.exec(headers['content-type'] ?? '')?.[1];
    if (!stated) return;
    const said = `The header says charset=${stated}`;
    const isUtf8 = plain(stated) === 'utf8';
    if (bytes !== 'ascii' && isUtf8 !== (bytes === 'utf-8')) {
      yield { message: `${said}, but the content is ${isUtf8 ? 'not ' : ''}UTF-8.` };
    } else if (plain(stated) !== plain(declaredEncoding ?? stated)) {
      yield { message: `${said}, but the message declares ${declaredEncoding}.` };
    }
  },
};

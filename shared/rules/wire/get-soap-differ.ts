import { counted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';

export const getSoapDiffer: Rule = {
  id: 'get-soap-differ',
  severity: 'error',
  group: 'wire',
  description: 'An address that answers both GET and SOAP must give the same content to each.',
  why: 'The two profiles are meant to be interchangeable, so some clients would miss events.',
  source: 'Developers Guide 4.4',
  remedy: 'Serve both from the same publication.',
  *wire({ profiles }) {
    if (!profiles?.onlyByGet && !profiles?.onlyBySoap) return;
    const { onlyByGet, onlyBySoap } = profiles;
    yield {
      message: `By id and version, ${counted(onlyByGet, 'element')} came only by GET, and ${onlyBySoap} only by SOAP.`,
    };
  },
};

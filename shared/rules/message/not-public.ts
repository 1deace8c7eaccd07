import type { Rule } from '../../publications/rule.ts';

export const notPublic: Rule = {
  id: 'not-public',
  severity: 'info',
  group: 'message',
  description: 'What is marked as internal should not be published to road users.',
  why: "Few consumers look at the mark, so an operator's own note ends up on a public map.",
  remedy: 'Send internal notes as nonGeneralPublicComment, and keep internal situations out of a public feed.',
  element: {
    wants: (name) => name === 'commentType' || name === 'confidentiality',
    check({ text, parent }) {
      const mark = text.trim();
      if (mark === 'internalUse') return { message: 'The information is marked for internal use only.' };
      if (mark !== 'internalNote' || parent?.name !== 'generalPublicComment') return undefined;
      return { message: 'A comment for the general public is marked as an internal note.' };
    },
  },
};

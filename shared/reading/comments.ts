import type { Comment } from '../model/record.ts';
import { child, children, type XmlElement } from '../xml/element.ts';
import { enumOf, isExtension, labelOf, translationsOf } from './values.ts';
import { shortened } from './words.ts';

const LONGEST_COMMENT = 4000;

const isPlaceDescription = (comment: XmlElement): boolean =>
  enumOf(child(comment, 'commentType')) === 'locationDescriptor';

function textsIn(record: XmlElement, ...names: string[]): Comment[] {
  const comments: Comment[] = [];
  for (const element of record.children) {
    if (!names.includes(element.name)) continue;
    for (const { text, attributes } of translationsOf(child(element, 'comment') ?? element)) {
      const language = (attributes.lang ?? attributes['xml:lang'])?.trim().toLowerCase() || undefined;
      const trimmed = text.trim();
      if (trimmed) comments.push({ text: shortened(trimmed, LONGEST_COMMENT), language });
    }
  }
  return comments;
}

/** Cyprus has its only text in the record's extension. */
const standInsFor = (record: XmlElement): Comment[] => [
  ...textsIn(record, 'nonGeneralPublicComment'),
  ...record.children.filter(isExtension).flatMap((extension) => textsIn(extension, 'description')),
];

/** The public comments, each text once. Other texts stand in only where there is none. */
export function readComments(record: XmlElement): Comment[] | undefined {
  const open = textsIn(record, 'generalPublicComment', 'generalMessageToRoadUsers');
  const all = open.length > 0 ? open : standInsFor(record);
  if (all.length < 2) return all[0] && all;
  return [...new Map(all.map((comment) => [`${comment.language} ${comment.text}`, comment])).values()];
}

/** The comment in which a version 2 supplier describes the place. */
export const placeComment = (record: XmlElement): string | undefined =>
  labelOf(child(children(record, 'generalPublicComment').find(isPlaceDescription), 'comment'));

/** The comments in the preferred language, else in English, else in the first one given, with those that name none. */
export function commentsIn(comments: Comment[] | undefined, preferred: string | undefined): Comment[] {
  const base = (language: string | undefined): string | undefined => language?.toLowerCase().split(/[-_]/)[0];
  const given = (comments ?? []).map(({ language }) => base(language));
  const chosen =
    [base(preferred), 'en'].find((language) => language && given.includes(language)) ?? given.find(Boolean);
  return (comments ?? []).filter((_, index) => !given[index] || given[index] === chosen);
}

import { shortened } from '../../../base/wording.ts';
import { enumOf, isExtension, labelOf, translationsOf } from '../../../datex/values.ts';
import { child, children, type XmlElement } from '../../../document/element.ts';
import type { Comment } from '../../../model/record.ts';

const MAX_COMMENT_LENGTH = 4000;

const isPlaceDescription = (comment: XmlElement): boolean =>
  enumOf(child(comment, 'commentType')) === 'locationDescriptor';

const isMarkedInternal = (comment: XmlElement): boolean => enumOf(child(comment, 'commentType')) === 'internalNote';

const isPublic = (element: XmlElement): boolean =>
  element.name === 'generalMessageToRoadUsers' ||
  (element.name === 'generalPublicComment' && !isMarkedInternal(element));

export const isInternal = (element: XmlElement): boolean =>
  element.name === 'nonGeneralPublicComment' || (element.name === 'generalPublicComment' && isMarkedInternal(element));

export const publicCommentElements = (record: XmlElement): XmlElement[] => record.children.filter(isPublic);

export function textsIn(elements: XmlElement[]): Comment[] {
  const comments: Comment[] = [];
  for (const element of elements) {
    for (const { text, attributes } of translationsOf(child(element, 'comment') ?? element)) {
      const language = (attributes.lang ?? attributes['xml:lang'])?.trim().toLowerCase() || undefined;
      const trimmed = text.trim();
      if (trimmed) comments.push({ text: shortened(trimmed, MAX_COMMENT_LENGTH), language });
    }
  }
  return comments;
}

function distinct(comments: Comment[]): Comment[] | undefined {
  if (comments.length < 2) return comments[0] && comments;
  return [...new Map(comments.map((comment) => [`${comment.language} ${comment.text}`, comment])).values()];
}

/** Cyprus has its only text in the record's extension. */
const descriptionsIn = (record: XmlElement): XmlElement[] =>
  record.children.filter(isExtension).flatMap((extension) => children(extension, 'description'));

/** The public comments, each text once. */
export const readComments = (record: XmlElement): Comment[] | undefined =>
  distinct(textsIn(publicCommentElements(record))) ?? distinct(textsIn(descriptionsIn(record)));

export const readInternalComments = (record: XmlElement): Comment[] | undefined =>
  distinct(textsIn(record.children.filter(isInternal)));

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

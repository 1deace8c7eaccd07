import { enumOf, enumsOf, isTrue, labelOf, numberOf } from '../../datex/values.ts';
import { child, children, descendant, textOf, type XmlElement } from '../../document/element.ts';
import { anyChild, indexOf, unwrapped } from '../items/fields.ts';
import type { SignPage } from './face.ts';
import { readImage } from './image.ts';

/** What one area of a sign shows, in turn. */
type Area = Partial<SignPage>[];

/** Areas repeat on each page, so many pages would multiply a message's size. */
const MAX_PAGES = 12;
const NO_PICTOGRAM = /^(blankVoid|0+)$/;
const NUMBERS = ['speed', 'distance', 'height', 'length', 'weight', 'weightPerAxle', 'width'].map(
  (name) => `${name}Attribute`,
);

/** The indexed children of that name, by their index. */
export const inOrder = (parent: XmlElement | undefined, name: string, index: string): XmlElement[] =>
  children(parent, name).sort((a, b) => (indexOf(a, index) ?? 0) - (indexOf(b, index) ?? 0));

/** A line is up to three elements of one name deep, and may hold line feeds. */
function linesOf(line: XmlElement): string[] {
  const { text } = unwrapped(unwrapped(line));
  return text.trim().split(/\s*\n\s*/);
}

/** A picture that is only linked is not fetched, but the sign is not blank. */
function fileNameOf(pictogram: XmlElement): string | undefined {
  const link =
    child(pictogram, 'pictogramUrl') ??
    (pictogram.name === 'pictogram' ? child(pictogram.parent, 'pictogramDisplayUrl') : undefined);
  return labelOf(link)
    ?.split('/')
    .at(-1)
    ?.replace(/\.\w+$/, '');
}

function pictogramsOf(pictogram: XmlElement | undefined): SignPage['pictograms'] {
  if (!pictogram) return [];
  const described = enumsOf(pictogram, 'pictogramDescription').filter((name) => name !== 'other');
  const own =
    labelOf(anyChild(pictogram, 'customPictogramCode', 'pictogramCode')) ??
    labelOf(anyChild(pictogram, 'additionalDescription', 'additionalPictogramDescription')) ??
    textOf(descendant(pictogram, 'pictogramCategoryCode')) ??
    enumOf(child(pictogram, 'pictogramDescription')) ??
    fileNameOf(pictogram);
  const value = numberOf(
    anyChild(pictogram, ...NUMBERS) ?? child(pictogram, 'displayedNumericalInformation', 'numericValue'),
  );
  const names = (described.length || !own ? described : [own]).filter((name) => !NO_PICTOGRAM.test(name));
  return [...names.map((name) => ({ name, value })), ...pictogramsOf(child(pictogram, 'regularPictogram'))];
}

function imageIn(holder: XmlElement | undefined): SignPage['image'] {
  const data = descendant(holder, 'imageData');
  return data && readImage((child(data, 'binary') ?? data).text);
}

function areasOfVersion2(message: XmlElement): Area[] {
  const text = inOrder(message, 'textPage', 'pageNumber').map((page) => ({
    lines: inOrder(child(page, 'vmsText'), 'vmsTextLine', 'lineIndex').flatMap(linesOf),
  }));
  const pictograms = inOrder(message, 'vmsPictogramDisplayArea', 'pictogramDisplayAreaIndex').map((area) =>
    inOrder(unwrapped(area), 'vmsPictogram', 'pictogramSequencingIndex')
      .map(unwrapped)
      .map((pictogram) => ({
        pictograms: pictogramsOf(pictogram),
        lines: children(child(pictogram, 'vmsSupplementaryPanel'), 'vmsSupplementaryText').flatMap((line) =>
          linesOf(child(line, 'vmsTextLine') ?? line),
        ),
      })),
  );
  return [text, ...pictograms];
}

function areaOfVersion3(wrapper: XmlElement): Area {
  const settings = 'pageNumber' in (child(wrapper, wrapper.name)?.attributes ?? {}) ? wrapper : unwrapped(wrapper);
  if (isTrue(child(settings, 'isBlank'))) return [{}];
  const pages = inOrder(settings, 'displayAreaSettings', 'pageNumber');
  if (pages.length) return pages.flatMap(areaOfVersion3);
  const panel = child(settings, 'supplementaryInformationDisplay');
  const lines = [settings, panel].flatMap((part) => inOrder(part, 'textLine', 'lineIndex')).flatMap(linesOf);
  const pictograms = [child(settings, 'pictogram') ?? settings, panel].flatMap(pictogramsOf);
  return [{ lines, pictograms, image: imageIn(child(settings, 'image')) }];
}

const shows = ({ lines, pictograms, image }: SignPage): boolean =>
  lines.some(Boolean) || pictograms.length > 0 || image !== undefined;

/** The pages of one message that show anything. */
export function pagesOf(message: XmlElement): SignPage[] {
  const areas = [
    ...areasOfVersion2(message),
    ...inOrder(message, 'displayAreaSettings', 'displayAreaIndex').map(areaOfVersion3),
    [{ image: imageIn(anyChild(message, 'image', 'vmsMessageExtension')) }],
  ].filter((area) => area.length > 0);
  const length = areas.reduce((most, area) => Math.max(most, area.length), 0);
  return Array.from({ length: Math.min(length, MAX_PAGES) }, (_, page): SignPage => {
    const parts = areas.map((area) => area[page % area.length] ?? {});
    return {
      lines: parts.flatMap(({ lines }) => lines ?? []),
      pictograms: parts.flatMap(({ pictograms }) => pictograms ?? []),
      image: parts.findLast(({ image }) => image)?.image,
    };
  }).filter(shows);
}

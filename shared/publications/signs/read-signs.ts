import { enumOf, isTrue, labelOf } from '../../datex/values.ts';
import { child, children, descendant, textOf, type XmlElement } from '../../document/element.ts';
import type { ReadingContext } from '../../model/situation.ts';
import {
  anyChild,
  factsOf,
  fieldOf,
  type Identity,
  identityIn,
  indexOf,
  timeOf,
  unwrapped,
  wordsIn,
} from '../items/fields.ts';
import { type ReadDescription, type ReadStatus, readItemPlace } from '../layer.ts';
import type { SignFace, SignPage } from './face.ts';
import { layer } from './layer.ts';
import { inOrder, pagesOf } from './read-face.ts';

interface Sign {
  identity: Identity & { layer: string; index?: number };
  sign: XmlElement;
  element: XmlElement;
}

/** A unit that lists no signs stands for one. */
function signsOf(unit: XmlElement, identity: Identity, ...names: string[]): Sign[] {
  const wrappers = names.flatMap((name) => children(unit, name));
  if (wrappers.length === 0) return [{ identity: { layer: layer.name, ...identity }, sign: unit, element: unit }];
  return wrappers.map((wrapper, position) => {
    const index = indexOf(wrapper, 'vmsIndex') ?? position + 1;
    return {
      identity: { layer: layer.name, ...identity, key: `${identity.id}#${index}`, index },
      sign: unwrapped(wrapper),
      element: wrappers.length === 1 ? unit : wrapper,
    };
  });
}

export function readSignUnit(unit: XmlElement, context: ReadingContext): ReadDescription[] {
  return signsOf(unit, identityIn(unit), 'vmsRecord', 'vms').map(({ identity, sign, element }) => ({
    ...identity,
    name: labelOf(
      anyChild(sign, 'vmsDescription', 'description') ?? anyChild(unit, 'vmsUnitIdentifier', 'externalIdentifier'),
    ),
    place: readItemPlace(child(sign, 'vmsLocation') ?? descendant(sign, 'managedLocation'), context),
    values: [],
    facts: factsOf(
      ['Kind', wordsIn(children(sign, 'vmsType'))],
      ['Mounting', wordsIn([anyChild(sign, 'vmsPhysicalMounting', 'physicalSupport')])],
      ['Rows', textOf(descendant(sign, 'maxNumberOfRows'))],
      ['Owner', labelOf(anyChild(sign, 'vmsOwner', 'owner'))],
    ),
    element,
  }));
}

/** In the words of version 3. A sign that works and shows nothing is blank. */
function workingStatus(sign: XmlElement, pages: SignPage[], hasFault: boolean): string {
  const stated = enumOf(child(sign, 'workingStatus'));
  const works = child(sign, 'vmsWorking');
  if (stated && stated !== 'working') return stated;
  if (works ? !isTrue(works) : hasFault && !stated && pages.length === 0) return 'notWorking';
  // What we cannot draw, such as a legend's code or a picture's address, is on the sign all the same.
  const hidden = ['vmsLegendCode', 'textCode', 'vmsTextImageUrl', 'textImageUrl', 'imageData'];
  const hasContent = pages.length > 0 || hidden.some((name) => labelOf(innermost(descendant(sign, name))));
  return hasContent ? 'working' : 'blank';
}

const innermost = (content: XmlElement | undefined): XmlElement | undefined => child(content, 'binary') ?? content;

const faultsOf = (owner: XmlElement, ...names: string[]): XmlElement[] =>
  names.flatMap((name) => children(owner, name)).map(unwrapped);

export function readSignStatus(unit: XmlElement, context: ReadingContext): ReadStatus[] {
  const reference = identityIn(unit, 'vmsUnitReference', 'vmsControllerReference');
  const table = fieldOf(anyChild(unit, 'vmsUnitTableReference', 'vmsControllerTableReference'), 'id');
  return signsOf(unit, reference, 'vms', 'vmsStatus').map(({ identity, sign, element }) => {
    const messages = inOrder(sign, 'vmsMessage', 'messageIndex').map(unwrapped);
    const pages = messages.flatMap(pagesOf);
    const faults = [...faultsOf(unit, 'vmsUnitFault', 'vmsControllerFault'), ...faultsOf(sign, 'vmsFault')];
    const pictograms = pages
      .flatMap((page) => page.pictograms)
      .map(({ name, value }) => (value === undefined ? name : `${name} ${value}`));
    const values = {
      status: workingStatus(sign, pages, faults.length > 0),
      text: pages.flatMap(({ lines }) => lines.filter(Boolean)).join('\n'),
      pictograms: [...new Set(pictograms)].join(', '),
    };
    const times = messages.flatMap((message) => timeOf(child(message, 'timeLastSet'), context) ?? []);
    const updated = child(sign, 'statusUpdateTime') ?? child(unit, 'statusUpdateTime');
    return {
      ...identity,
      table,
      time: times.length ? times.reduce((a, b) => Math.max(a, b)) : timeOf(updated, context),
      place: readItemPlace(child(sign, 'vmsLocationOverride'), context),
      values: Object.entries(values).map(([quantity, value]) => ({ quantity, value, element })),
      facts: factsOf(
        ['Fault', wordsIn(faults)],
        [
          'Reason',
          labelOf(child(messages[0], 'reasonForSetting')) ?? wordsIn([child(messages[0], 'codedReasonForSetting')]),
        ],
        ['Set by', labelOf(child(messages[0], 'messageSetBy'))],
        ['Text code', labelOf(descendant(sign, 'vmsLegendCode') ?? descendant(sign, 'textCode'))],
      ),
      details: { pages } satisfies SignFace,
      element,
    };
  });
}

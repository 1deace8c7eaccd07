import { quoted } from '../../base/wording.ts';
import { attributeNameOf, elementNameOf, wrapperOf } from '../../document/json/names.ts';
import type { JsonNode } from '../../document/json/scan.ts';
import type { Shape } from './shape.ts';

/** A dialect's way to write a value, which is read all the same. */
export interface Departure {
  /** Equal for all cases of one habit. */
  kind: string;
  /** Completes a sentence that starts with the member's name. */
  message: string;
  /** What to go on with. */
  meant?: [JsonNode, Shape][];
}

const NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

const classOf = (member: string): string | undefined => wrapperOf(member, 'situationRecord', true)?.type;

const classes = new WeakMap<Shape, [string, Shape][]>();

/** Where a shape is a choice of classes, those classes by their members' names. */
function classesOf(shape: Shape): [string, Shape][] {
  let known = classes.get(shape);
  if (!known) {
    const own = [...shape.members].filter(([name]) => !attributeNameOf(name, ''));
    const isChoice = own.every(([name, { type }]) => type === 'object' && wrapperOf(name, 'displayArea'));
    known = isChoice ? own : [];
    classes.set(shape, known);
  }
  return known;
}

function scalarDeparture(node: JsonNode, shape: Shape): Departure | undefined {
  const { kind, text } = node;
  const { type } = shape;
  const as = (meant: JsonNode['kind']): Departure['meant'] => [[{ ...node, kind: meant }, shape]];
  if (type === 'string' && kind === 'number') {
    return { kind: 'bare number', message: `is a number, but must be a string: "${text}".`, meant: as('string') };
  }
  if (kind !== 'string') return undefined;
  const isNumber = (type === 'number' || type === 'integer') && NUMBER.test(text);
  if (isNumber || (type === 'boolean' && /^(true|false)$/.test(text))) {
    const message = `is the string ${quoted(text)}, but must be written without quotes.`;
    return { kind: 'quoted', message, meant: as(isNumber ? 'number' : 'boolean') };
  }
  const enumeration = shape.members.get('value');
  if (enumeration?.values) {
    const message = `is a plain string, but an enumeration is written as {"value": ${quoted(text)}}.`;
    return { kind: 'enumeration', message, meant: [[node, enumeration]] };
  }
  const message = 'is a plain string, but a text is written as {"values": [{"lang": …, "value": …}]}.';
  return shape.members.has('values') ? { kind: 'text', message } : undefined;
}

/** The habit behind a value of the wrong type, if it is a known one. */
export function typeDeparture(node: JsonNode, shape: Shape): Departure | undefined {
  if (node.kind === 'null') return { kind: 'null', message: 'is null. Give it a value, or leave it out.' };
  if (shape.type === 'array') {
    const message = 'must be an array, also where it has one item.';
    return { kind: 'no array', message, meant: shape.items && [[node, shape.items]] };
  }
  if (node.kind !== 'array') return scalarDeparture(node, shape);
  const meant = node.children.map((item): [JsonNode, Shape] => [item, shape]);
  return { kind: 'array', message: 'is an array, but must be a single value.', meant };
}

/** The schema's name for a member that a dialect calls otherwise, and the kind of that habit. */
export function renamed({ name, kind }: JsonNode, { members }: Shape): { official: string; kind: string } | undefined {
  const readings: [string, (member: string) => string | undefined][] = [
    ['attribute name', (member) => attributeNameOf(member, '')],
    ['element name', (member) => elementNameOf(member).replace(/^_(?=.*Extension$)/, '')],
    ['prefix', (member) => (kind === 'object' ? wrapperOf(member, 'displayArea')?.type : undefined)],
  ];
  for (const [habit, read] of readings) {
    const meaning = habit === 'prefix' && kind === 'object' ? classOf(name) : read(name);
    const official = meaning && members.keys().find((member) => read(member) === meaning);
    if (official) return { official, kind: habit };
  }
  return undefined;
}

/** Where an object holds a class's members without the member that names the class: the class that fits best. */
export function unwrapped({ children }: JsonNode, shape: Shape): Shape | undefined {
  const choices = classesOf(shape);
  if (!choices.length || children.every(({ name }) => shape.members.has(name))) return undefined;
  if (children.some((member) => member.kind === 'object' && renamed(member, shape))) return undefined;
  const names = children.map(({ name }) => name);
  const fit = ({ members, required }: Shape): number =>
    names.filter((name) => members.has(name)).length - required.filter((name) => !names.includes(name)).length / 100;
  const best = choices.map(([, one]) => one).reduce((a, b) => (fit(b) > fit(a) ? b : a));
  if (fit(best) <= 0) return undefined;
  return { ...best, members: new Map([...shape.members, ...best.members]) };
}

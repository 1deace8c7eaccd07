import { nearest } from '../base/nearest.ts';
import { counted, listed } from '../base/wording.ts';
import type { XmlElement } from '../document/element.ts';
import type { CompiledType, Particle } from './compile.ts';
import { inNamespace } from './stated-type.ts';

/** What the walk over a faulty sequence tells the validator. */
export interface SequenceListener {
  /** The namespace that an element is taken to be in. */
  namespaceOf(element: XmlElement): string;
  fault(element: XmlElement, explain: () => string, national?: boolean): void;
  /** A child has the right name in the wrong namespace. */
  wrongNamespace(child: XmlElement, explain: () => string): void;
  /** To be validated with its particle, or as open content where it has none. */
  child(child: XmlElement, particle: Particle | undefined): void;
}

const UNKNOWN = -1;
/** Of what a misspelt name was meant to be, among one element's children. Each is slow. */
const MOST_GUESSES = 1000;
const tag = ({ name }: { name: string }): string => (name ? `<${name}>` : 'an element of another namespace');

export const explainNamespace = (element: XmlElement, wanted: string): string =>
  `<${element.name}> is ${inNamespace(element.namespace)}, but must be ${inNamespace(wanted)}.`;

export const admits = ({ namespace: excluded }: Particle, namespace: string): boolean =>
  excluded === '' || (namespace !== excluded && namespace !== '');

/** The place in the sequence that each child is meant for, whatever its position, spelling and namespace. */
function placesOf({ children }: XmlElement, { particles }: CompiledType, listener: SequenceListener): number[] {
  const present = new Set(children.map(({ name }) => name));
  const candidates = particles
    .filter(({ name, max }) => name && (max > 1 || !present.has(name)))
    .map(({ name }) => name);
  let guessesLeft = MOST_GUESSES;
  let last = 0;

  /** A name may have several places, so the first from the last child's on is preferred. */
  function find(fits: (particle: Particle) => boolean): number | undefined {
    const ahead = particles.findIndex((particle, place) => place >= last && fits(particle));
    const place = ahead < 0 ? particles.findIndex(fits) : ahead;
    return place < 0 ? undefined : place;
  }
  function guess(name: string): number | undefined {
    const meant = guessesLeft-- > 0 ? nearest(name, candidates) : undefined;
    return meant ? find((particle) => particle.name === meant) : undefined;
  }

  return children.map((child) => {
    const namespace = listener.namespaceOf(child);
    const place =
      find((particle) => particle.name === child.name && particle.namespace === namespace) ??
      find((particle) => !particle.name && admits(particle, namespace)) ??
      find((particle) => particle.name === child.name) ??
      guess(child.name);
    last = place ?? last;
    return place ?? UNKNOWN;
  });
}

function explainUnknown(
  child: XmlElement,
  meant: Particle | undefined,
  { particles }: CompiledType,
  at: number,
): string {
  const start = `${tag(child)} is not allowed in ${tag(child.parent as XmlElement)}.`;
  if (meant) return `${start} Did you mean ${tag(meant)}?`;
  const rest = particles.slice(at);
  const next = rest.slice(0, rest.findIndex(({ min }) => min > 0) + 1 || undefined);
  const expected = next.filter(({ name }) => name && !name.endsWith('Extension'));
  return expected.length ? `${start} Expected here: ${listed(expected.map(tag))}.` : start;
}

/**
 * Walks children that do not follow their type's sequence. Each fault is reported once, at the child where a validator
 * that reads from the start would stop, and the walk goes on as if it were mended.
 */
export function walkMisplaced(parent: XmlElement, type: CompiledType, listener: SequenceListener): void {
  const { particles } = type;
  const { children } = parent;
  const places = placesOf(parent, type, listener);
  const total = particles.map(() => 0);
  for (const place of places) if (place !== UNKNOWN) (total[place] as number)++;
  const seen = particles.map(() => 0);
  /** Places whose absence or lateness has been reported. */
  const reported = new Set<number>();
  let cursor = 0;

  const lacking = (from: number, to: number): number[] =>
    particles.flatMap(({ min }, place) =>
      place >= from && place < to && (seen[place] as number) < min && !reported.has(place) ? [place] : [],
    );
  const named = (list: number[]): string =>
    listed(
      list.map((place) => {
        const particle = particles[place] as Particle;
        return particle.min > 1 ? `${tag(particle)} (at least ${particle.min})` : tag(particle);
      }),
      'and',
    );

  function stepForward(child: XmlElement, place: number, next: number): void {
    const skipped = lacking(cursor, place);
    const late = skipped.filter((one) => (total[one] as number) > (seen[one] as number));
    const absent = skipped.filter((one) => !late.includes(one));
    // It is this child that is out of place, where several that follow belong before it.
    if (late.length && next !== UNKNOWN && next >= cursor && next < place && !(late.length === 1 && late[0] === next)) {
      const before = total.findLastIndex((count, one) => count > 0 && one < place);
      listener.fault(child, () => `${tag(child)} is out of order: it must come after ${named([before])}.`);
      return;
    }
    if (absent.length)
      listener.fault(
        child,
        () => `The required ${named(absent)} ${absent.length > 1 ? 'are' : 'is'} missing before ${tag(child)}.`,
      );
    if (late.length) listener.fault(child, () => `${named(late)} is out of order: it must come before ${tag(child)}.`);
    for (const one of skipped) reported.add(one);
    cursor = place;
  }

  function stepBack(child: XmlElement, place: number, next: number): void {
    const ahead = particles[seen.findIndex((count, one) => count > 0 && one > place)] as Particle;
    // Where the next child belongs before it too, one element came too early, and the rest is in order.
    const isRest = next > place && next < cursor;
    const early = particles[cursor] as Particle;
    listener.fault(child, () =>
      isRest
        ? `${tag(early)} is out of order: it must come after ${tag(child)} and those that follow it.`
        : `${tag(child)} is out of order: it must come before ${tag(ahead)}.`,
    );
    if (isRest) cursor = place;
    else reported.add(place);
  }

  for (const [index, child] of children.entries()) {
    const place = places[index] as number;
    const particle = particles[place];
    const isMisnamed = !particle || (particle.name !== '' && particle.name !== child.name);
    if (isMisnamed) {
      const at = cursor + Number((seen[cursor] ?? 0) >= (particles[cursor]?.max ?? 0));
      listener.fault(child, () => explainUnknown(child, particle, type, at), parent.name.endsWith('Extension'));
    } else if (particle.name && particle.namespace !== listener.namespaceOf(child)) {
      listener.wrongNamespace(child, () => explainNamespace(child, particle.namespace));
    }
    if (particle) {
      const next = places[index + 1] ?? UNKNOWN;
      const times = particle.max === 1 ? 'only once' : `at most ${counted(particle.max, 'time')}`;
      if (isMisnamed) reported.add(place);
      else if ((seen[place] as number) >= particle.max) {
        listener.fault(child, () => `${tag(child)} may stand ${times} in ${tag(parent)}.`);
      } else if (place > cursor) stepForward(child, place, next);
      else if (place < cursor && !reported.has(place)) stepBack(child, place, next);
      (seen[place] as number)++;
    }
    const isBare = isMisnamed && !child.children.length && !child.text.trim();
    if (!isBare) listener.child(child, particle);
  }
  const missing = lacking(0, particles.length);
  if (missing.length) listener.fault(parent, () => `${tag(parent)} lacks the required ${named(missing)}.`);
}

import type { DatexVersion } from '../../model/message.ts';
import type { ExpandedName, SchemaMember, SchemaModel } from '../model.ts';
import { XSD_NAMESPACE } from '../subset.ts';

export interface Defined {
  name: string;
  definition?: string;
}

/** A child element or an XML attribute. */
export interface Member extends Defined {
  type: string;
  attribute: boolean;
  required: boolean;
  repeats: boolean;
}

/** A class, an enumeration or a data type, with its own members and values but not those of its base. */
export interface Term extends Defined {
  base?: string;
  abstract: boolean;
  /** It holds text, not elements. */
  simple: boolean;
  members: Member[];
  values: Defined[];
}

/** Goes by local names, so that it also explains a feed whose namespaces are wrong or national. */
export interface Dictionary {
  terms: Term[];
  roots: Member[];
}

export interface LibraryDictionary extends Dictionary {
  /** The schema sets that it was made from. */
  sets: string[];
  /** Whether they carry the definitions, and not just those of a small profile. */
  defined: boolean;
  /** The set to download for them, where they do not. */
  download?: string;
}

/** XSD's own types keep a prefix, because DATEX II has a `String` that restricts `xs:string`. */
function termName(name: ExpandedName): string {
  const local = name.slice(name.indexOf('}') + 1);
  return name.startsWith(`{${XSD_NAMESPACE}}`) ? `xs:${local}` : local;
}

function toMember({ name, type, required, repeats, definition }: SchemaMember): Member {
  return { name, type: termName(type), attribute: false, required, repeats, definition };
}

const toAttribute = (member: SchemaMember): Member => ({ ...toMember(member), attribute: true });

/** Adds what `known` lacks: the entries with new names, and the definitions of those it has. */
function complete<Entry extends Defined>(known: Entry[], more: Entry[]): void {
  const byName = new Map(known.map((entry) => [entry.name, entry]));
  for (const entry of more) {
    const existing = byName.get(entry.name);
    if (existing) existing.definition ??= entry.definition;
    else known.push(entry);
  }
}

function derivesFromText(term: Term, terms: Map<string, Term>): boolean {
  const seen = new Set<string>();
  let base = term.base;
  for (; base && terms.has(base) && !seen.has(base); base = terms.get(base)?.base) seen.add(base);
  return base?.startsWith('xs:') ?? false;
}

/** Joins schema sets of one major version. The first to know a term gives its structure; any may give its definition. */
export function buildDictionary(models: SchemaModel[]): Dictionary {
  const terms = new Map<string, Term>();
  const roots: Member[] = [];
  for (const model of models) {
    for (const { name, base, abstract, definition, elements, attributes, values } of model.types.values()) {
      const term = terms.get(name) ?? {
        name,
        base: base && termName(base),
        abstract,
        simple: false,
        members: [],
        values: [],
      };
      terms.set(name, term);
      term.definition ??= definition;
      complete(term.members, [...attributes.map(toAttribute), ...elements.map(toMember)]);
      const defined = values.map((each) => ({ name: each.value, definition: each.definition }));
      complete(term.values, defined);
    }
    complete(roots, Array.from(model.roots.values(), toMember));
  }
  for (const term of terms.values()) term.simple = derivesFromText(term, terms);
  return { terms: [...terms.values()], roots };
}

/** The major version that a text's first DATEX II namespace belongs to. */
export function versionNamedIn(text: string): DatexVersion | undefined {
  return /datex2\.eu\/schema\/([123])/.exec(text)?.[1] as DatexVersion | undefined;
}

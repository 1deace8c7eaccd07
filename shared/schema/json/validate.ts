import { nearest } from '../../base/nearest.ts';
import { listed, quoted } from '../../base/wording.ts';
import { type JsonNode, memberOf } from '../../document/json/scan.ts';
import { isPublicationWrapper } from '../../document/json/tree.ts';
import { renamed, typeDeparture, unwrapped } from './departures.ts';
import { type JsonSchema, newShape, type Shape } from './shape.ts';

export interface JsonValidationOptions {
  /** `group` is equal for all cases of one habit of a dialect. */
  fault(at: JsonNode, explain: () => string, group?: string): void;
  /** True for a value whose content is validated apart. */
  isStandIn?(node: JsonNode, shape: Shape): boolean;
}

const NOUNS = {
  object: 'an object',
  array: 'an array',
  string: 'a string',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  null: 'null',
};
const ROOTS = 'The official encoding starts with {"payload": {…}} or {"messageContainer": {…}}.';

const hasType = ({ kind, text }: JsonNode, { type = undefined }: Shape): boolean =>
  type === undefined || type === kind || (type === 'integer' && kind === 'number' && Number.isInteger(Number(text)));

const shown = ({ kind, text }: JsonNode): string => {
  if (kind === 'object' || kind === 'array') return NOUNS[kind];
  return kind === 'string' ? quoted(text) : text.slice(0, 80);
};

/** Validates JSON against a schema's shapes. It goes on after a fault, with what was probably meant. */
export class JsonValidator {
  /** How much of the message the schema has classes for. */
  coverage: 'all' | 'publication' | 'nothing' = 'nothing';
  readonly #options: JsonValidationOptions;
  /** A dialect has members of its own throughout, so each name is then one fault. */
  #isDialect = false;

  constructor(options: JsonValidationOptions) {
    this.#options = options;
  }

  #fault(at: JsonNode, explain: () => string, group?: string): void {
    this.#isDialect ||= group !== undefined;
    this.#options.fault(at, explain, group);
  }

  /** `name` is the member that the value belongs to. */
  validate(node: JsonNode, shape: Shape, name: string): void {
    if (!hasType(node, shape)) this.#wrongType(node, shape, name);
    else if (node.kind === 'array') this.#array(node, shape, name);
    else if (node.kind !== 'object') this.#scalar(node, shape, name);
    else if (!this.#options.isStandIn?.(node, shape)) this.#object(node, shape, name);
  }

  /** Validates a whole message, under whichever root its dialect gives it. */
  validateMessage(root: JsonNode, schema: JsonSchema): void {
    const [payload, container] = [memberOf(root, 'payload'), memberOf(root, 'messageContainer')];
    const exchange = memberOf(root, 'exchangeInformation');
    const roots: Record<string, Shape | undefined> = container
      ? { messageContainer: this.#container(schema), exchangeInformation: this.#exchange(schema) }
      : {};
    if (payload && !exchange && !container) roots.payload = this.#payload(schema);
    else if (exchange && !payload) roots.exchangeInformation = this.#exchange(schema);
    const members = new Map(Object.entries(roots).map(([name, shape]) => [name, shape ?? newShape()]));
    if (members.size) this.#object(root, newShape({ members, isClosed: true }), '');
    else this.#otherRoot(root, schema);
  }

  #payload({ payload }: JsonSchema): Shape | undefined {
    if (payload) this.coverage = 'all';
    return payload;
  }

  #exchange({ container }: JsonSchema): Shape | undefined {
    if (container) this.coverage = 'all';
    return container?.members.get('exchangeInformation');
  }

  #container({ payload, container }: JsonSchema): Shape {
    if (container || payload) this.coverage = container ? 'all' : 'publication';
    return container ?? newShape({ members: new Map([['payload', newShape({ type: 'array', items: payload })]]) });
  }

  #otherRoot(root: JsonNode, schema: JsonSchema): void {
    const depart = (what: string): void => this.#fault(root, () => `${what} ${ROOTS}`, 'root');
    const isMember = (name: string): boolean =>
      schema.payload?.members.values().some(({ members }) => members.has(name)) ?? false;
    const isPayload = ({ children }: JsonNode): boolean =>
      children.some((one) => isPublicationWrapper(one) || (one.kind === 'array' && isMember(one.name))) ||
      children.some(({ name }) => name === 'publicationTime');
    const search = (node: JsonNode): void => {
      const isContainer = memberOf(node, 'payload')?.kind === 'array' || memberOf(node, 'exchangeInformation');
      if (isContainer) this.validate(node, this.#container(schema), 'messageContainer');
      else if (isPayload(node)) this.validate(node, this.#payload(schema) ?? newShape(), 'payload');
      else node.children.forEach(search);
    };
    if (root.kind === 'array') depart('The message is an array.');
    else if (memberOf(root, 'payload')) depart('The members of a message container stand at the top.');
    else if (isPayload(root)) depart('The members of a payload stand at the top.');
    else depart(`The message starts with ${quoted(root.children[0]?.name ?? '')}.`);
    search(root);
  }

  #wrongType(node: JsonNode, shape: Shape, name: string): void {
    const departure = typeDeparture(node, shape);
    const explain = (): string =>
      `"${name}" ${departure?.message ?? `must be ${NOUNS[shape.type ?? 'null']}, not ${shown(node)}.`}`;
    this.#fault(node, explain, departure?.kind);
    for (const [value, meant] of departure?.meant ?? []) this.validate(value, meant, name);
  }

  #array(node: JsonNode, { items, minItems = 0, maxItems = Number.POSITIVE_INFINITY }: Shape, name: string): void {
    const { length } = node.children;
    if (length < minItems || length > maxItems) {
      const bound = length < minItems ? `at least ${minItems}` : `at most ${maxItems}`;
      this.#fault(node, () => `"${name}" has ${length} items, but must have ${bound}.`);
    }
    if (items) for (const item of node.children) this.validate(item, items, name);
  }

  #scalar(node: JsonNode, { values, constraints }: Shape, name: string): void {
    const { text } = node;
    const broken = constraints.find(({ test }) => !test(text));
    if (!broken && (!values || values.has(text))) return;
    this.#fault(node, () => {
      const meant = nearest(text, [...(values ?? [])]);
      const choice = meant ? `Did you mean "${meant}"?` : `Use ${listed([...(values ?? [])])}.`;
      return `${shown(node)} is not a legal value of "${name}". ${broken ? `It must ${broken.demand}.` : choice}`;
    });
  }

  #object(node: JsonNode, declared: Shape, name: string): void {
    const subject = name ? `"${name}"` : 'the outermost object';
    const meant = declared.isClosed ? unwrapped(node, declared) : undefined;
    if (meant)
      this.#fault(node, () => `${subject} lacks the member that names its class and holds its content.`, 'no class');
    const shape = meant ?? declared;
    let missing = shape.required.filter((required) => !memberOf(node, required));
    for (const member of node.children) {
      let own = shape.members.get(member.name);
      const alias = own || (!shape.isClosed && !missing.length) ? undefined : renamed(member, shape);
      if (alias && (shape.isClosed || missing.includes(alias.official))) {
        this.#fault(member, () => `${quoted(member.name)} is called "${alias.official}" in the schema.`, alias.kind);
        missing = missing.filter((required) => required !== alias.official);
        own = shape.members.get(alias.official);
      }
      // An enumeration's value goes by the name of the member around it.
      if (own) this.validate(member, own, own.values && member.name === 'value' ? name : member.name);
      else if (shape.isClosed) {
        const group = this.#isDialect ? `${name} ${quoted(member.name)}` : undefined;
        this.#fault(member, () => this.#unknown(member, node, shape, subject), group);
      }
    }
    for (const required of missing) this.#fault(node, () => `${subject} lacks the required member "${required}".`);
  }

  #unknown({ name }: JsonNode, owner: JsonNode, { members }: Shape, subject: string): string {
    const meant = nearest(
      name,
      [...members.keys()].filter((one) => !memberOf(owner, one)),
    );
    return `The member ${quoted(name)} is not allowed in ${subject}.${meant ? ` Did you mean "${meant}"?` : ''}`;
  }
}

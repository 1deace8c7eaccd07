import type { XmlElement } from '../../../shared/document/element.ts';
import { isPublication } from '../../../shared/model/outer-elements.ts';
import { isPiece } from '../../../shared/publications/pieces.ts';
import { type CompiledSchema, typeNamed } from '../../../shared/schema/compile.ts';
import { explainNamespace } from '../../../shared/schema/misplaced-children.ts';
import { expand, type SchemaModel } from '../../../shared/schema/model.ts';
import type { NamespaceSlips } from '../../../shared/schema/namespace-slips.ts';
import { declaredType } from '../../../shared/schema/typing.ts';
import { type Validation, type ValidationOptions, Validator } from '../../../shared/schema/validate.ts';
import type { RuleResult } from '../piece-result.ts';

/** How much of a message the schema has declarations for. Many profiles leave out the version 3 container. */
export type Coverage = 'all' | 'publication' | 'nothing';

/** `unusable` says why the set could not judge. */
export type SkeletonResult = RuleResult & { coverage: Coverage; unusable?: string };

/** The elements to validate, each as a whole. */
export function coveredBy(model: SchemaModel, root: XmlElement): { elements: XmlElement[]; coverage: Coverage } {
  const knowsNamespace = [...model.roots.values()].some(({ namespace }) => namespace === root.namespace);
  if (declaredType(model, root) || knowsNamespace) return { elements: [root], coverage: 'all' };
  const elements = root.children.filter((element) => isPublication(element) && declaredType(model, element));
  return { elements, coverage: elements.length ? 'publication' : 'nothing' };
}

export function misnamedRoot(model: SchemaModel, root: XmlElement, slips?: NamespaceSlips): string | undefined {
  if (model.roots.has(expand(root)) || (/(In|Out)put$/.test(root.name) && declaredType(model, root))) return undefined;
  const roots = [...model.roots.values()];
  const namesake = roots.find(({ name }) => name === root.name);
  if (namesake && slips?.passes(root, root.namespace, namesake.namespace)) return undefined;
  const names = roots.map(({ name }) => `<${name}>`).join(' or ');
  return namesake ? explainNamespace(root, namesake.namespace) : `The root must be ${names}, not <${root.name}>.`;
}

export function validateSkeleton(
  schema: CompiledSchema,
  root: XmlElement,
  options: ValidationOptions,
): { validation: Validation; coverage: Coverage } {
  const { model } = schema;
  const { elements, coverage } = coveredBy(model, root);
  const validator = new Validator(schema, { ...options, isStandIn: isPiece });
  const message = coverage === 'all' && misnamedRoot(model, root, options.slips);
  if (message) validator.result.faults.push({ element: root, message, isRepeat: false });
  for (const element of elements) {
    validator.validate(element, typeNamed(schema, declaredType(model, element)), Boolean(message));
  }
  return { validation: validator.result, coverage };
}

import { namespaceOf, type XmlElement } from '../../../../shared/document/element.ts';
import { isPublication } from '../../../../shared/model/outer-elements.ts';
import { explainNamespace } from '../../../../shared/schema/explain.ts';
import { expand, type SchemaModel } from '../../../../shared/schema/model.ts';
import { declaredType } from '../../../../shared/schema/typing.ts';
import type { CompiledSchema } from './compiled-schema.ts';
import { findSchemaFaults, type SchemaFault } from './validate.ts';

function misnamedRoot(model: SchemaModel, root: XmlElement): SchemaFault[] {
  if (model.roots.has(expand(root)) || (/(In|Out)put$/.test(root.name) && declaredType(model, root))) return [];
  const roots = [...model.roots.values()];
  const namesake = roots.find(({ name }) => name === root.name);
  const names = roots.map(({ name }) => `<${name}>`).join(' or ');
  const message = namesake
    ? explainNamespace(root, namesake.namespace)
    : `The root must be ${names}, not <${root.name}>.`;
  return [{ element: root, explain: () => message }];
}

/** How much of a message the schema has declarations for. Many profiles leave out the version 3 container. */
export type Coverage = 'all' | 'publication' | 'nothing';

export function validateSkeleton(
  schema: CompiledSchema,
  root: XmlElement,
  xml: string,
): { faults: SchemaFault[]; coverage: Coverage } {
  const { model } = schema;
  const judge = (elements: XmlElement[]): SchemaFault[] => findSchemaFaults(schema, { xml, hollow: true }, elements);
  const knowsNamespace = [...model.roots.values()].some(({ namespace }) => namespace === namespaceOf(root));
  if (declaredType(model, root) || knowsNamespace) {
    return { faults: [...misnamedRoot(model, root), ...judge([root])], coverage: 'all' };
  }
  const publications = root.children.filter((element) => isPublication(element) && declaredType(model, element));
  return { faults: judge(publications), coverage: publications.length ? 'publication' : 'nothing' };
}

import type { DatexVersion } from '../../../../shared/model/message.ts';
import { type Interface, wsdlOf } from '../../push/service-description.ts';

const SNAPSHOT_PULL = 'http://datex2.eu/wsdl/snapshotPull/2020';
export const PULL_OUTPUT = { name: 'pullSnapshotDataOutput', namespace: SNAPSHOT_PULL };

const VERSION_2: Interface = {
  name: 'clientPull',
  namespace: 'http://datex2.eu/wsdl/clientPull/2_0',
  elementNamespace: 'http://datex2.eu/schema/2/2_0',
  operations: [{ name: 'getDatex2Data', output: 'd2LogicalModel' }],
};

const VERSION_3: Interface = {
  name: 'snapshotPull',
  service: 'snapshotPull',
  namespace: SNAPSHOT_PULL,
  elementNamespace: SNAPSHOT_PULL,
  operations: [{ name: 'pullSnapshotData', action: 'pullData', output: PULL_OUTPUT.name }],
};

export const soapActionOf = (version: DatexVersion | null): string =>
  version === '3' ? `${SNAPSHOT_PULL}/pullData` : `${VERSION_2.namespace}/getDatex2Data`;

/** Version 1 gets the service of version 2, with its own `namespace` for the answer. */
export function pullWsdl(version: DatexVersion | null, namespace: string | null, address: string): string {
  if (version === '3') return wsdlOf(VERSION_3, address);
  return wsdlOf({ ...VERSION_2, elementNamespace: namespace ?? VERSION_2.elementNamespace }, address);
}

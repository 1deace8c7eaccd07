import type { PublicationSettings } from '../../../shared/model/publication.ts';
import { isRecorded, recordingsOf } from '../../../shared/model/recording.ts';

import { useSuppliers } from '../../platform/api/use-suppliers.ts';

type Source = PublicationSettings['source'];

export interface SourceChoice {
  name: string;
  source: Source;
}

export const keyOfSource = (source: Source): string =>
  source.kind === 'recording' ? `recording ${source.recordingId}` : `supplier ${source.supplierId}`;

/** All that can be published, or undefined while that is not known. */
export function useSources(): SourceChoice[] | undefined {
  const suppliers = useSuppliers().data?.map(({ supplier }) => supplier);
  if (!suppliers) return undefined;
  return [
    ...recordingsOf(suppliers).map(
      ({ id, name }): SourceChoice => ({ name, source: { kind: 'recording', recordingId: id } }),
    ),
    ...suppliers
      .filter((supplier) => !isRecorded(supplier))
      .map(({ id, name }): SourceChoice => ({ name, source: { kind: 'supplier', supplierId: id } })),
  ];
}

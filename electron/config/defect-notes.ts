import { join } from 'node:path';
import { z } from 'zod';
import type { DefectNote } from '../../shared/reports/supplier/model.ts';
import { openJsonState } from '../platform/files/json-file.ts';

export const defectNoteSchema = z.object({
  note: z.string().trim().max(4000).optional(),
  accepted: z.boolean().optional(),
});

const fileSchema = z.object({
  notes: z.array(defectNoteSchema.extend({ supplierId: z.string(), defectId: z.string() })).default([]),
});

export interface DefectNotes {
  /** By the defect's id. */
  of(supplierId: string): Map<string, DefectNote>;
  /** Changes the fields given, and leaves the other. */
  change(supplierId: string, defectId: string, change: DefectNote): Promise<void>;
}

/** They are the user's work, so they are kept beside the store, which can be rebuilt and is cleaned up. */
export function openDefectNotes(dataDir: string): DefectNotes {
  const file = openJsonState(join(dataDir, 'defect-notes.json'), fileSchema, () => {});
  return {
    of(supplierId) {
      const own = file.get().notes.filter((one) => one.supplierId === supplierId);
      return new Map(own.map(({ defectId, note, accepted }) => [defectId, { note, accepted }]));
    },
    change: (supplierId, defectId, change) =>
      file.change(({ notes }) => {
        const before = notes.find((one) => one.supplierId === supplierId && one.defectId === defectId);
        const { note, accepted } = { ...before, ...change };
        const after = { supplierId, defectId, note: note || undefined, accepted: accepted || undefined };
        return { notes: [...notes.filter((one) => one !== before), ...(note || accepted ? [after] : [])] };
      }),
  };
}

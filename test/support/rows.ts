let count = 0;

/** A stored record, each with a higher key and revision than the last. All but the row's own fields go to its summary. */
export function rowOf({ key, supplierId = 'supplier', state = 'live', ...summary } = {}) {
  const revision = ++count;
  const names = { situationId: `s${revision}`, id: `r${revision}`, version: '1', type: 'Record', what: 'Record' };
  return {
    key: key ?? revision,
    revision,
    supplierId,
    state,
    endReason: null,
    since: 0,
    summary: { ...names, kind: 'other', severity: 'unknown', validity: {}, ...summary },
  };
}

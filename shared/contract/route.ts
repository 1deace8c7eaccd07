/** The parameters of each view. They are the text of an address such as `#/messages?message=…&line=12`. */
interface ParameterNames {
  /**
   * `alert` opens the form for a new alert.
   * `record` is a record's key; `view` a saved view's id; `supplier` narrows the filter to one supplier.
   * `layer` lists another layer than situations, and `item` is `SUPPLIER/KEY` of the one selected in it.
   * With `recording`, that recording is shown in the place of the live picture.
   */
  situations: 'alert' | 'record' | 'view' | 'supplier' | 'layer' | 'item' | 'recording';
  messages: 'supplier' | 'message' | 'line' | 'column' | 'path' | 'record' | 'compare' | 'tab';
  /** `add` opens the form for a new supplier. */
  suppliers: 'supplier' | 'tab' | 'add';
  /** `tab` is `report` for the report on the period between `from` and `to`. */
  health: 'supplier' | 'address' | 'span' | 'tab' | 'from' | 'to';
  recordings: never;
  /** `add` opens the form for a new one, with `recording` or `supplier` as its source. */
  publishing: 'publication' | 'partner' | 'add' | 'recording' | 'supplier';
  scratch: never;
  dictionary: 'version' | 'term' | 'entry';
  settings: 'section';
}

export type ViewName = keyof ParameterNames;
export type RouteParameters<View extends ViewName, Value = string> = { [Name in ParameterNames[View]]?: Value };

export function routeTo<View extends ViewName>(
  view: View,
  parameters: RouteParameters<View, string | number> = {},
): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `#/${view}${query && `?${query}`}`;
}

import type { PullSource } from '../../model/supplier.ts';

/** Mobilithek answers 422 while it has no packet. From anybody else it means that the request was refused. */
export function takes422ForNothingNew({ url, nothingNewOn422 }: PullSource): boolean {
  return nothingNewOn422 ?? /(?:^|\.)mobilithek\.info$/.test(URL.parse(url)?.hostname ?? '');
}

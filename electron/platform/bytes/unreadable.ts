import type { Position, Spot } from '../../../shared/document/positions.ts';
import type { Limits } from '../../../shared/model/limits.ts';

export const MESSAGE_START: Spot = { line: 1, column: 1, path: '/' };

/** Why a message cannot be read, as plain data. */
export interface Fault {
  rule: 'xml' | 'json' | 'limit';
  message: string;
  spot: Spot;
  /** The text ends too soon. Any other fault comes first, since it may be the cause. */
  isCut?: boolean;
  /** Where the element starts that was never closed. */
  openedAt?: Position;
}

export class Unreadable extends Error {
  readonly fault: Fault;

  constructor(message: string, spot: Spot = MESSAGE_START, rule: Fault['rule'] = 'xml') {
    super(message);
    this.fault = { rule, message, spot };
  }

  static of(fault: Fault): Unreadable {
    return Object.assign(new Unreadable(fault.message), { fault });
  }
}

function inUnits(bytes: number): string {
  if (bytes < 2 ** 20) return `${bytes} bytes`;
  return bytes < 2 ** 30 ? `${bytes / 2 ** 20} MiB` : `${bytes / 2 ** 30} GiB`;
}

export function limitFault(what: string, bytes: number, setting: keyof Limits, spot?: Spot): Unreadable {
  return new Unreadable(
    `${what} is larger than the limit of ${inUnits(bytes)}. If it is genuine, raise limits.${setting} in the settings.`,
    spot,
    'limit',
  );
}

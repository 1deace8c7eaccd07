import { child, textOf, type XmlElement } from './element.ts';

export interface SoapFault {
  /** Empty where the fault gives none. */
  code: string;
  reason: string;
}

/** The fault in a SOAP 1.1 or 1.2 envelope, or undefined for any other document. */
export function soapFaultIn(document: XmlElement | undefined): SoapFault | undefined {
  const fault = document?.name === 'Envelope' ? child(document, 'Body', 'Fault') : undefined;
  if (!fault) return undefined;
  return {
    code: textOf(fault, 'faultcode') ?? textOf(fault, 'Code', 'Value') ?? '',
    reason: textOf(fault, 'faultstring') ?? textOf(fault, 'Reason', 'Text') ?? 'no reason given',
  };
}

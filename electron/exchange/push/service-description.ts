import { type Markup, markup } from '../../../shared/document/write.ts';
import { PUSH_OPERATIONS } from '../../../shared/model/outer-elements.ts';

export interface Interface {
  name: string;
  namespace: string;
  /** Where the operations' elements are declared. */
  elementNamespace: string;
  /** Default: the name with `Service` after it. */
  service?: string;
  /** `action` is the last segment of the SOAPAction, where that is not the name. */
  operations: { name: string; action?: string; input?: string; output: string }[];
}

const INTERFACES: Record<'2' | '3', Interface> = {
  '2': {
    name: 'supplierPush',
    namespace: 'http://datex2.eu/wsdl/supplierPush/2_0',
    elementNamespace: 'http://datex2.eu/schema/2/2_0',
    operations: [{ name: 'putDatex2Data', input: 'd2LogicalModel', output: 'd2LogicalModel' }],
  },
  '3': {
    name: 'statefulPush',
    namespace: 'http://datex2.eu/wsdl/statefulPush/2020',
    elementNamespace: 'http://datex2.eu/wsdl/statefulPush/2020',
    operations: PUSH_OPERATIONS.map((name) => ({
      name,
      input: `${name}Input`,
      output: `${name}Output`,
    })),
  },
};

/** The content is left open, so that the WSDL stands alone and suits every profile. */
const openElement = (name: string): Markup => markup`
      <xs:element name="${name}">
        <xs:complexType>
          <xs:sequence><xs:any minOccurs="0" maxOccurs="unbounded" processContents="lax"/></xs:sequence>
          <xs:anyAttribute processContents="lax"/>
        </xs:complexType>
      </xs:element>`;

export const pushWsdl = (version: '2' | '3', address: string): string => wsdlOf(INTERFACES[version], address);

export function wsdlOf(described: Interface, address: string): string {
  const { name: service, namespace, elementNamespace, operations } = described;
  const elements = new Set(operations.flatMap(({ input, output }) => (input ? [input, output] : [output])));
  const messages = operations.map(
    ({ name, input, output }) => markup`
  <message name="${name}Request">${input && markup`<part name="body" element="d2:${input}"/>`}</message>
  <message name="${name}Reply"><part name="body" element="d2:${output}"/></message>`,
  );
  const signatures = operations.map(
    ({ name }) => markup`
    <operation name="${name}"><input message="tns:${name}Request"/><output message="tns:${name}Reply"/></operation>`,
  );
  const bindings = operations.map(
    ({ name, action = name }) => markup`
    <operation name="${name}">
      <soap:operation soapAction="${namespace}/${action}"/>
      <input><soap:body use="literal"/></input>
      <output><soap:body use="literal"/></output>
    </operation>`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<definitions name="${service}" targetNamespace="${namespace}"
    xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:tns="${namespace}" xmlns:d2="${elementNamespace}">
  <types>
    <xs:schema targetNamespace="${elementNamespace}" elementFormDefault="qualified">${[...elements].map(openElement)}
    </xs:schema>
  </types>${messages}
  <portType name="${service}Interface">${signatures}
  </portType>
  <binding name="${service}SoapBinding" type="tns:${service}Interface">
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>${bindings}
  </binding>
  <service name="${described.service ?? `${service}Service`}">
    <port name="${service}SoapEndPoint" binding="tns:${service}SoapBinding">
      <soap:address location="${address}"/>
    </port>
  </service>
</definitions>
`.text;
}

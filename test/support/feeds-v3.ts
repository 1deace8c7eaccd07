const BASE = 'http://datex2.eu/schema/3';
const NAMESPACES =
  `xmlns:con="${BASE}/messageContainer" xmlns:com="${BASE}/common" xmlns:sit="${BASE}/situation" ` +
  `xmlns:loc="${BASE}/locationReferencing" xmlns:ex="${BASE}/exchangeInformation" ` +
  `xmlns:inf="${BASE}/informationManagement" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`;
const TIME = '2026-01-05T08:00:00Z';

/** A situation with one accident, whose id is `<id>-1`. */
export const situationV3 = (id, version = 1) =>
  `<sit:situation id="${id}"><sit:headerInformation><com:informationStatus>real</com:informationStatus></sit:headerInformation>` +
  `<sit:situationRecord xsi:type="sit:Accident" id="${id}-1" version="${version}">` +
  `<sit:situationRecordCreationTime>${TIME}</sit:situationRecordCreationTime>` +
  `<sit:situationRecordVersionTime>${TIME}</sit:situationRecordVersionTime>` +
  '<sit:probabilityOfOccurrence>certain</sit:probabilityOfOccurrence>' +
  '<sit:validity><com:validityStatus>active</com:validityStatus><com:validityTimeSpecification>' +
  `<com:overallStartTime>${TIME}</com:overallStartTime></com:validityTimeSpecification></sit:validity>` +
  '<sit:locationReference xsi:type="loc:PointLocation"><loc:pointByCoordinates><loc:pointCoordinates>' +
  '<loc:latitude>52.1</loc:latitude><loc:longitude>5.1</loc:longitude>' +
  '</loc:pointCoordinates></loc:pointByCoordinates></sit:locationReference>' +
  '<sit:accidentType>accident</sit:accidentType></sit:situationRecord></sit:situation>';

const reference = ({ id, status, version }) =>
  `<inf:elementReference><inf:managementStatus>${status}</inf:managementStatus>` +
  (version ? `<inf:versionedReference id="${id}" version="${version}"/>` : `<inf:reference id="${id}"/>`) +
  '</inf:elementReference>';

/** A version 3 message container. With `situations` undefined it has no payload. */
export function container(situations, options = {}) {
  const { protocol = 'statefulPush', method, completed, sequence, references, root = 'con:messageContainer' } = options;
  const { time = '2026-01-05T09:00:00Z' } = options;
  return [
    `<${root} ${NAMESPACES} modelBaseVersion="3">`,
    situations &&
      `<con:payload xsi:type="sit:SituationPublication" lang="en" modelBaseVersion="3"><com:publicationTime>${time}</com:publicationTime>` +
        '<com:publicationCreator><com:country>nl</com:country><com:nationalIdentifier>TEST</com:nationalIdentifier></com:publicationCreator>' +
        `${situations.join('')}</con:payload>`,
    '<con:exchangeInformation modelBaseVersion="3"><ex:exchangeContext>',
    `<ex:codedExchangeProtocol>${protocol}</ex:codedExchangeProtocol><ex:exchangeSpecificationVersion>2020</ex:exchangeSpecificationVersion>`,
    method && `<ex:updateMethod>${method}</ex:updateMethod>`,
    '<ex:supplierOrCisRequester/></ex:exchangeContext><ex:dynamicInformation><ex:exchangeStatus>online</ex:exchangeStatus>',
    completed !== undefined && `<ex:completedPaylod>${completed}</ex:completedPaylod>`,
    sequence && `<ex:messageSequencingNumber>${sequence}</ex:messageSequencingNumber>`,
    `<ex:messageGenerationTimestamp>${time}</ex:messageGenerationTimestamp></ex:dynamicInformation></con:exchangeInformation>`,
    references &&
      `<con:informationManagement><inf:informationManagedResourceList>${references.map(reference).join('')}` +
        '</inf:informationManagedResourceList></con:informationManagement>',
    `</${root.split(' ')[0]}>`,
  ]
    .filter(Boolean)
    .join('');
}

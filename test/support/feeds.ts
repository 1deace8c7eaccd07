export const V2 = 'http://datex2.eu/schema/2/2_0';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const CREATOR = '<country>nl</country><nationalIdentifier>TEST</nationalIdentifier>';

/** These feeds bear a fixed date, which would put a supplier without this setting in doubt. */
export const ANY_AGE = { doubtAfter: { oldDays: 36_500 } };

export const point = (latitude = 52.1, longitude = 5.1) =>
  '<groupOfLocations xsi:type="Point"><pointByCoordinates><pointCoordinates>' +
  `<latitude>${latitude}</latitude><longitude>${longitude}</longitude>` +
  '</pointCoordinates></pointByCoordinates></groupOfLocations>';

/** A version 2 accident that is valid against the official schema unless an option makes it otherwise. */
export function record(id, options = {}) {
  const {
    version = '1',
    time = '2026-01-05T08:00:00Z',
    start = '2026-01-05T08:00:00Z',
    end,
    periods = '',
    status = 'definedByValidityTimeSpec',
    severity,
    comment,
    location = point(),
    lifecycle,
    management = lifecycle && `<lifeCycleManagement><${lifecycle}>true</${lifecycle}></lifeCycleManagement>`,
    type = 'Accident',
    details = '<accidentType>accident</accidentType>',
  } = options;
  return [
    `<situationRecord xsi:type="${type}" id="${id}" version="${version}">`,
    '<situationRecordCreationTime>2026-01-05T08:00:00Z</situationRecordCreationTime>',
    `<situationRecordVersionTime>${time}</situationRecordVersionTime>`,
    '<probabilityOfOccurrence>certain</probabilityOfOccurrence>',
    severity && `<severity>${severity}</severity>`,
    `<validity><validityStatus>${status}</validityStatus><validityTimeSpecification>`,
    `<overallStartTime>${start}</overallStartTime>`,
    end && `<overallEndTime>${end}</overallEndTime>`,
    `${periods}</validityTimeSpecification></validity>`,
    comment &&
      `<generalPublicComment><comment><values><value lang="en">${comment}</value></values></comment></generalPublicComment>`,
    location,
    management && `<management>${management}</management>`,
    `${details}</situationRecord>`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Without records it gets one, with the id `<id>-1`. */
export const situation = (id, ...records) =>
  `<situation id="${id}" version="1">\n<headerInformation><confidentiality>noRestriction</confidentiality>` +
  `<informationStatus>real</informationStatus></headerInformation>\n${records.join('\n') || record(`${id}-1`)}\n</situation>`;

function message(exchange, payload = '') {
  const root = `<d2LogicalModel xmlns="${V2}" ${XSI} modelBaseVersion="2">`;
  return `${root}\n<exchange>${exchange}</exchange>\n${payload}</d2LogicalModel>`;
}

const SUPPLIER = `<supplierIdentification>${CREATOR}</supplierIdentification>`;

export function publication(situations, { method, time = '2026-01-05T09:00:00Z', feedType } = {}) {
  const subscription = method
    ? '<subscription><operatingMode>operatingMode3</operatingMode>' +
      '<subscriptionStartTime>2026-01-01T00:00:00Z</subscriptionStartTime><subscriptionState>active</subscriptionState>' +
      `<updateMethod>${method}</updateMethod><target><address/><protocol>http</protocol></target></subscription>`
    : '';
  return message(
    SUPPLIER + subscription,
    `<payloadPublication xsi:type="SituationPublication" lang="en">${feedType ? `<feedType>${feedType}</feedType>` : ''}\n` +
      `<publicationTime>${time}</publicationTime>\n<publicationCreator>${CREATOR}</publicationCreator>\n` +
      `${situations.join('\n')}\n</payloadPublication>\n`,
  );
}

export const keepAlive = () => message(`<keepAlive>true</keepAlive>${SUPPLIER}`);

export const inEnvelope = (body, namespace = 'http://schemas.xmlsoap.org/soap/envelope/') =>
  `<s:Envelope xmlns:s="${namespace}"><s:Body>${body}</s:Body></s:Envelope>`;

const TIME = '2026-01-05T08:00:00Z';

/** The twin of `situationV3`, with members of its record replaced by `changes`. */
export const situationJson = (id, changes = {}) => ({
  idG: id,
  headerInformation: { informationStatus: { value: 'real' } },
  situationRecord: [
    {
      sitAccident: {
        idG: `${id}-1`,
        versionG: '1',
        situationRecordCreationTime: TIME,
        situationRecordVersionTime: TIME,
        probabilityOfOccurrence: { value: 'certain' },
        validity: { validityStatus: { value: 'active' }, validityTimeSpecification: { overallStartTime: TIME } },
        locationReference: {
          locPointLocation: { pointByCoordinates: { pointCoordinates: { latitude: 52.1, longitude: 5.1 } } },
        },
        accidentType: [{ value: 'accident' }],
        ...changes,
      },
    },
  ],
});

export const publicationJson = (situation, time = '2026-01-05T09:00:00Z') => ({
  lang: 'en',
  publicationTime: time,
  publicationCreator: { country: 'nl', nationalIdentifier: 'TEST' },
  situation,
});

export const payloadJson = (situations, time) => ({
  payload: { modelBaseVersionG: '3', sitSituationPublication: publicationJson(situations, time) },
});

export const containerJson = (situations, protocol = 'snapshotPull') => ({
  messageContainer: {
    payload: [payloadJson(situations).payload],
    exchangeInformation: {
      exchangeContext: {
        codedExchangeProtocol: { value: protocol },
        exchangeSpecificationVersion: '2020',
        supplierOrCisRequester: {},
      },
      dynamicInformation: { exchangeStatus: { value: 'online' }, messageGenerationTimestamp: '2026-01-05T09:00:00Z' },
    },
  },
});

/** The same value with the members of every object in the opposite order. */
export function reversed(value) {
  if (Array.isArray(value)) return value.map(reversed);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([name, member]) => [name, reversed(member)])
      .reverse(),
  );
}

export const pretty = (value) => JSON.stringify(value, null, 2);

/** The text from a finding's line and column on. */
export const textFrom = (text, { line, column }) => [...text.split('\n')[line - 1]].slice(column - 1).join('');

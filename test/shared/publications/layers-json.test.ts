import { expect, it } from 'vitest';
import { testSupplier } from '../../support/assess.ts';
import { PUBLISHED, valuesOf } from '../../support/item-feeds.ts';

const text = (value) => ({ values: [{ lang: 'en', value }] });
const id = (idG) => ({ idG, versionG: '1' });
const point = { pointByCoordinates: { pointCoordinates: { latitude: 52, longitude: 5 } } };
const place = { locPointLocation: point };
const HEAD = {
  lang: 'en',
  publicationTime: PUBLISHED,
  publicationCreator: { country: 'nl', nationalIdentifier: 'TEST' },
};

/** The one item that these publications, in the official encoding, give to a layer. */
async function itemOf(layer, publications) {
  const { deliver, store, target } = await testSupplier({ channel: 'file' });
  for (const [name, content] of Object.entries(publications)) {
    await deliver(JSON.stringify({ payload: { modelBaseVersionG: '3', [name]: { ...HEAD, ...content } } }));
  }
  const items = (await Array.fromAsync(store.items.items({ layer, supplierId: target.id }))).flat();
  expect(items).toMatchObject([{ anchor: [5, 52] }]);
  return items[0];
}

it('reads measurements', async () => {
  const value = (index, basicData) => ({ index, physicalQuantity: { roaSinglePhysicalQuantity: { basicData } } });
  const physicalQuantity = [
    value(1, { roaTrafficSpeed: { averageVehicleSpeed: { numberOfInputValuesUsed: 0, accuracy: 90, speed: 0 } } }),
    value(2, { roaWindInformation: { wind: { windSpeed: { windSpeed: 10 } } } }),
    value(3, { roaTrafficStatus: { trafficStatus: { trafficStatusValue: { value: 'slow' } } } }),
    value(4, { roaTravelTimeData: { freeFlowTravelTime: { duration: 60 } } }),
  ];
  const item = await itemOf('measurements', {
    roaMeasuredDataPublication: { siteMeasurements: [{ measurementSiteReference: id('S'), physicalQuantity }] },
    roaMeasurementSiteTablePublication: {
      measurementSiteTable: [{ ...id('T'), measurementSite: [{ ...id('S'), measurementSiteLocation: place }] }],
    },
  });
  expect(valuesOf(item)).toEqual({
    speed: null,
    'wind-speed': 36,
    'traffic-status': 'slow',
    'free-flow-travel-time': 60,
    'travel-time': null,
  });
});

it('reads signs', async () => {
  const line = (lineIndex, textLine) => ({ lineIndex, textLine: { textLine } });
  const page = (pageNumber, ...textLine) => ({ pageNumber, displayAreaSettings: { vmsTextDisplay: { textLine } } });
  const pictogram = { vmsRegularPictogram: { pictogramDescription: [{ value: 'fog' }] } };
  const displayAreaSettings = [
    {
      displayAreaIndex: 1,
      displayAreaSettings: {
        vmsMultiPageDisplay: {
          displayAreaSettings: [page(2, line(1, 'SLOW')), page(1, line(2, 'AHEAD'), line(1, 'FOG'))],
        },
      },
    },
    { displayAreaIndex: 2, displayAreaSettings: { vmsPictogramDisplay: { pictogram } } },
  ];
  const vmsStatus = [
    { vmsIndex: 2, vmsStatus: { vmsMessage: [{ messageIndex: 1, vmsMessage: { displayAreaSettings } }] } },
  ];
  const item = await itemOf('signs', {
    vmsVmsTablePublication: {
      vmsControllerTable: [
        { ...id('T'), vmsController: [{ ...id('V'), vms: [{ vmsIndex: 2, vms: { vmsLocation: place } }] }] },
      ],
    },
    vmsVmsPublication: { vmsControllerStatus: [{ vmsControllerReference: id('V'), vmsStatus }] },
  });
  expect([item.index, valuesOf(item)]).toEqual([2, { status: 'working', text: 'FOG\nAHEAD\nSLOW', pictograms: 'fog' }]);
});

it('reads parking', async () => {
  const carPark = {
    ...id('P'),
    name: text('Quay'),
    locationReference: place,
    commonComponents: { characteristics: [{ spacesTotal: 90 }] },
  };
  const status = { reference: id('P'), occupancy: { numberOfVacantSpaces: 12 }, status: [{ value: 'almostFull' }] };
  const item = await itemOf('parking', {
    prkParkingTablePublication: { parkingTable: [{ ...id('T'), hierarchyElementGeneral: [{ prkPlace: carPark }] }] },
    prkParkingStatusPublication: { parkingStatusInformation: [{ prkPlaceStatus: status }] },
  });
  expect([item.name, valuesOf(item)]).toEqual(['Quay', { capacity: 90, 'vacant-spaces': 12, status: 'almostFull' }]);
});

it('reads regulations', async () => {
  const conditions = [
    { troLocationCondition: { locationByOrder: place } },
    { troVehicleCondition: { negate: true, vehicleCharacteristics: { vehicleType: [{ value: 'bus' }] } } },
  ];
  const regulation = {
    typeOfRegulation: [{ troMaxSpeedLimit: { numericalValue: 30, unitOfMeasure: { value: 'kilometresPerHour' } } }],
    condition: { troConditionSet: { operator: { value: 'and' }, conditions } },
  };
  const order = { ...id('O'), trafficRegulation: [{ troTrafficRegulation: regulation }] };
  const item = await itemOf('regulations', {
    troTrafficRegulationPublication: {
      trafficRegulationsFromCompetentAuthorities: { trafficRegulationOrder: [{ troTrafficRegulationOrder: order }] },
    },
  });
  expect(item.facts).toEqual(
    expect.arrayContaining([
      ['What', 'Speed limit 30 km/h'],
      ['Exempt', 'Bus'],
    ]),
  );
});

it('reads cameras', async () => {
  const camera = { ...id('C'), typeOfDevice: { value: 'camera' }, pointLocation: point };
  expect(await itemOf('cameras', { fstDevicePublication: { device: [{ fstDevice: camera }] } })).toMatchObject({
    id: 'C',
  });
});

import { remembering } from '../base/remembering.ts';

/** Values whose own name reads badly. */
const WORDS = new Map(
  Object.entries({
    brokenDownVehicle: 'broken-down vehicle',
    brokenDownHeavyLorry: 'broken-down heavy lorry',
    brokenDownBus: 'broken-down bus',
    vehicleOnWrongCarriageway: 'wrong-way driver',
    unspecifiedAbnormalTraffic: 'abnormal traffic',
    stopAndGo: 'stop-and-go traffic',
    bridgeSwingInOperation: 'bridge opening',
    movingBridgeInOperation: 'bridge opening',
    carriagewayClosures: 'carriageway closed',
    laneClosures: 'lane closure',
    lanesDeviated: 'lanes shifted',
    singleAlternateLineTraffic: 'alternating one-way traffic',
    speedRestrictionInOperation: 'speed limit',
    hardShoulderRunningInOperation: 'hard shoulder open to traffic',
    hardShoulderRunningNotInOperation: 'hard shoulder closed to traffic',
    rushHourLaneInOperation: 'rush-hour lane open',
    useOfSpecifiedLanesOrCarriagewaysAllowed: 'use of specified lanes allowed',
    useSpecifiedLanesOrCarriageways: 'use specified lanes',
    doNotUseSpecifiedLanesOrCarriageways: 'do not use specified lanes',
    winterMaintetanceVehicleInTransfer: 'winter maintenance vehicle in transfer',
    trafficContolInOperation: 'traffic control in operation',
    noUturns: 'no U-turns',
    transportOfVip: 'VIP transport',
    slippery: 'slippery road',
    dry: 'dry road',
    wet: 'wet road',
    moist: 'moist road',
    notDry: 'road not dry',
    impossible: 'driving impossible',
    hazardous: 'hazardous driving conditions',
    veryHazardous: 'very hazardous driving conditions',
    normal: 'normal driving conditions',
    roadMaintenance: 'roadworks',
    anprCameras: 'ANPR cameras',
    cctvCameras: 'CCTV cameras',
    allDirections: 'in all directions',
    both: 'both directions',
    bothWays: 'both directions',
    inboundTowardsTown: 'inbound',
    outboundFromTown: 'outbound',
    layBy: 'lay-by',
  }),
);

/** A DATEX II name in lower-case words: `queuingTraffic` is "queuing traffic", `northBound` "northbound". */
export const wordsFor = remembering(
  (name) =>
    WORDS.get(name) ??
    name
      .replace(/(?<=[a-z])(?=[A-Z\d])|_/g, ' ')
      .toLowerCase()
      .replace(/^(north|south) (east|west) bound$/, '$1-$2bound')
      .replace(/ bound$/, 'bound')
      .trim(),
);

/** False for a missing value, `other` and `unknown`. */
export const isInformative = (value: string | undefined): value is string =>
  value !== undefined && value !== 'other' && value !== 'unknown';

import type { Range } from '../items/fields.ts';
import type { Quantity } from '../layer.ts';

export interface Measured extends Quantity {
  /** The elements that hold it. */
  elements: string[];
  /** Missing for a word. */
  range?: Range;
}

const SPEED: Range = [0, 300];
const WIND: Range = [0, 400];
const PERCENT: Range = [0, 100];
const DURATION: Range = [0, 86_400];
const AIR: Range = [-70, 65];
const FLOW: Range = [0, 60_000];

const number = (name: string, title: string, unit: string, range: Range, ...elements: string[]): Measured => ({
  name,
  title,
  unit: unit || undefined,
  kind: 'number',
  range,
  elements,
});
const word = (name: string, title: string, ...elements: string[]): Measured => ({
  name,
  title,
  kind: 'word',
  elements,
});

export const MEASURED: Measured[] = [
  number('speed', 'Speed', 'km/h', SPEED, 'averageVehicleSpeed'),
  number('flow', 'Flow', 'veh/h', FLOW, 'vehicleFlow', 'vehicleFlowValue'),
  number('occupancy', 'Occupancy', '%', PERCENT, 'occupancy'),
  number('travel-time', 'Travel time', 's', DURATION, 'travelTime'),
  word('traffic-status', 'Traffic status', 'trafficStatus'),
  number('air-temperature', 'Air temperature', '°C', AIR, 'airTemperature'),
  number('road-temperature', 'Road temperature', '°C', [-70, 90], 'roadSurfaceTemperature'),
  // A hygrometer in fog reads a little over 100.
  number('humidity', 'Humidity', '%', [0, 105], 'relativeHumidity'),
  number('wind-speed', 'Wind speed', 'km/h', WIND, 'windSpeed'),
  number('precipitation', 'Precipitation', 'mm/h', [0, 900], 'precipitationIntensity'),
  number('visibility', 'Visibility', 'm', [0, 500_000], 'minimumVisibilityDistance', 'visibilityValue'),
  number('free-flow-travel-time', 'Free-flow travel time', 's', DURATION, 'freeFlowTravelTime'),
  number('normal-travel-time', 'Usual travel time', 's', DURATION, 'normallyExpectedTravelTime'),
  number('delay', 'Delay', 's', [-86_400, 86_400], 'travelTimeDelay'),
  word('travel-time-trend', 'Travel time trend', 'travelTimeTrendType'),
  word('traffic-trend', 'Traffic trend', 'trafficTrendType'),
  number('free-flow-speed', 'Free-flow speed', 'km/h', SPEED, 'freeFlowSpeed'),
  number('normal-speed', 'Usual speed', 'km/h', SPEED, 'normallyExpectedSpeed'),
  number('minimum-speed', 'Lowest speed', 'km/h', SPEED, 'minimumSpeed'),
  number('maximum-speed', 'Highest speed', 'km/h', [0, 400], 'maximumSpeed'),
  number('vehicle-speed', 'Speed of one vehicle', 'km/h', [0, 400], 'individualVehicleSpeed', 'speed'),
  number('normal-flow', 'Usual flow', 'veh/h', FLOW, 'normallyExpectedFlow'),
  number('pcu-flow', 'Flow in car units', 'pcu/h', FLOW, 'pcuFlow', 'pCUFlow'),
  number('axle-flow', 'Flow of axles', 'axles/h', [0, 300_000], 'axleFlow'),
  number('daily-traffic', 'Average daily traffic', 'veh/day', [0, 1_000_000], 'annualAverageDailyTraffic'),
  number('long-vehicles', 'Long vehicles', '%', PERCENT, 'percentageLongVehicles'),
  number('density', 'Density', 'veh/km', [0, 2000], 'concentration', 'density'),
  number('headway', 'Headway', 's', DURATION, 'averageTimeHeadway'),
  number('distance-headway', 'Headway in distance', 'm', [0, 1_000_000], 'averageDistanceHeadway'),
  number('gap', 'Gap', 's', DURATION, 'averageTimeGap'),
  number('dew-point', 'Dew point', '°C', [-90, 65], 'dewPointTemperature'),
  number('minimum-temperature', 'Lowest temperature', '°C', AIR, 'minimumTemperature'),
  number('maximum-temperature', 'Highest temperature', '°C', AIR, 'maximumTemperature'),
  number('wind-gust', 'Wind gust', 'km/h', WIND, 'maximumWindSpeed'),
  number('wind-direction', 'Wind direction', '°', [0, 360], 'windDirectionBearing'),
  word('wind-compass', 'Wind by compass', 'windDirectionCompass'),
  word('precipitation-type', 'Kind of precipitation', 'precipitationType'),
  word('road-condition', 'Road condition', 'weatherRelatedRoadConditionType'),
  number('snow-depth', 'Snow depth', 'm', [0, 20], 'depthOfSnow'),
  number('water-film', 'Water film', 'm', [0, 5], 'waterFilmThickness'),
  number('ice-layer', 'Ice layer', 'm', [0, 5], 'iceLayerThickness'),
  number('friction', 'Friction', '', [0, 2], 'friction'),
  number('air-pressure', 'Air pressure', 'hPa', [400, 1100], 'pressureValue'),
  word('pollutant', 'Pollutant', 'pollutantType'),
  number('pollution', 'Concentration of the pollutant', 'µg/m³', [0, 10_000_000], 'pollutantConcentration'),
];

/** A forecast is a quantity of its own, so that it is never taken for the present. */
export const forecastOf = (quantity: string): string => `forecast-${quantity}`;

export const QUANTITIES: Quantity[] = [
  ...MEASURED,
  ...MEASURED.map(({ name, title, ...rest }) => ({ ...rest, name: forecastOf(name), title: `${title}, forecast` })),
].map(({ name, title, unit, kind }) => ({ name, title, unit, kind }));

import type { Time } from '../../../../shared/base/time.ts';
import { point } from '../places.ts';
import { type DemoAddress, HEADER, identified, pointLocation, TABLE_SECONDS } from './payload.ts';

export const PICTURE_PATH = '/demo/camera.bmp';

const PLACES = [
  point('NL A2', 'Oudenrijn', 'Deil'),
  point('DE A7', 'Waltershof', 'Heimfeld'),
  point('CH A2', 'Airolo', 'Wassen'),
  point('FR A10', 'Blois', 'Mer'),
  point('PL A2', 'Pruszków', 'Stryków'),
];
const [WIDTH, HEIGHT, HEADER_BYTES] = [320, 180, 54];

/** As blue, green and red. */
function colourAt(x: number, y: number, seconds: number): number[] {
  const lane = Math.floor((y - 42) / 32);
  const across = (y - 42) % 32;
  if (lane < 0 || lane > 2) return [80, 140, 100];
  if (across < 2 && (lane === 0 || x % 32 < 16)) return [235, 235, 235];
  const isCar = across > 8 && across < 25 && (x + Math.floor(seconds * (20 + 13 * lane))) % (110 + 35 * lane) < 36;
  return isCar ? [60 + 90 * lane, 70 + 40 * lane, 210 - 70 * lane] : [88, 84, 82];
}

/** A drawing of three lanes from above, with cars that move on. */
export function pictureAt(now: Time): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.alloc(HEADER_BYTES + 3 * WIDTH * HEIGHT);
  bytes.write('BM');
  // The size, a reserved field, where the pixels begin, the info header's size, the picture's, and 1 plane of 24 bits.
  const header = [bytes.length, 0, HEADER_BYTES, 40, WIDTH, HEIGHT, 1 + (24 << 16)];
  for (const [index, value] of header.entries()) bytes.writeUInt32LE(value, 2 + 4 * index);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
    bytes.set(colourAt(pixel % WIDTH, Math.floor(pixel / WIDTH), now / 1000), HEADER_BYTES + 3 * pixel);
  return bytes;
}

export const CAMERAS: DemoAddress = {
  name: 'cameras',
  intervalSeconds: TABLE_SECONDS,
  type: 'fst:DevicePublication',
  content: (_, origin) => ({
    ...HEADER,
    device: PLACES.map((place, number) => ({
      ...identified(`camera-${number}`),
      typeOfDevice: 'camera',
      lastUpdateOfDeviceInformation: '2025-01-01T00:00:00Z',
      pointLocation: pointLocation(place),
      physicalDeviceDetails: { name: `Camera at ${place.waypoints[0]?.name}` },
      // The standard's device has no link.
      _deviceExtension: { deviceUrl: origin + PICTURE_PATH },
    })),
  }),
};

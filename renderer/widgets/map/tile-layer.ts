import L from 'leaflet';
import { api } from '../../platform/api/client.ts';

/**
 * A browser opens six connections to the service. Tiles that wait for a slow map server, or for a firewall that never
 * answers, must leave some for the records.
 */
const MAX_CONCURRENT = 3;

const waiting: (() => Promise<void>)[] = [];
let running = 0;
let layersMade = 0;

async function work(): Promise<void> {
  if (running === MAX_CONCURRENT) return;
  running++;
  for (let job = waiting.shift(); job; job = waiting.shift()) await job();
  running--;
}

/** The tiles that the settings ask for, through the service. */
export class QueuedTileLayer extends L.GridLayer {
  /** Keeps the browser from showing the previous server's tiles out of its memory. */
  readonly #number = layersMade++;

  constructor() {
    super({ maxZoom: 19, noWrap: true, bounds: L.latLngBounds([-85, -180], [85, 180]) });
  }

  protected override createTile({ x, y, z }: L.Coords, done: L.DoneCallback): HTMLElement {
    const image = Object.assign(new Image(), { alt: '' });
    const address = api.tiles[':z'][':x'][':y'].$url({ param: { z: `${z}`, x: `${x}`, y: `${y}` } });
    waiting.push(async () => {
      // The map may have moved on while the tile waited.
      if (!image.isConnected) return;
      const error = await new Promise<Error | undefined>((resolve) => {
        image.onload = () => resolve(undefined);
        image.onerror = () => resolve(new Error('The tile could not be had.'));
        image.src = `${address.href}?layer=${this.#number}`;
      });
      if (image.isConnected) done(error, image);
    });
    // Leaflet puts the image on the map only after this returns.
    queueMicrotask(work);
    return image;
  }
}

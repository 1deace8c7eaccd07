import type L from 'leaflet';
import { useEffect, useEffectEvent } from 'react';
import { type Pixel, pixelOf, type Viewport } from './viewport.ts';

/** Each returns true where its layer has something, and the layers below then get nothing. */
export interface PointerHandler {
  click(pixel: Pixel): boolean;
  /** Without a pixel, the pointer is elsewhere. */
  hover(pixel: Pixel | undefined): boolean;
}

/** A layer's place in the order in which the pointer is offered. */
export interface PointerSlot {
  handler?: PointerHandler;
}

export function usePointer(slot: PointerSlot, handler: PointerHandler): void {
  useEffect(() => {
    slot.handler = handler;
    return () => {
      slot.handler = undefined;
    };
  });
}

/** Offers the pointer to the top layer first. `slots` has the lowest first. */
export function usePointerOrder(map: L.Map | undefined, viewport: Viewport | undefined, slots: PointerSlot[]): void {
  const pixelAt = ({ latlng }: L.LeafletMouseEvent): Pixel | undefined =>
    viewport && pixelOf(viewport, [latlng.lng, latlng.lat]);
  const hover = useEffectEvent((event?: L.LeafletMouseEvent) => {
    const pixel = event && !event.originalEvent.buttons ? pixelAt(event) : undefined;
    let isTaken = false;
    for (const { handler } of slots.toReversed()) if (handler?.hover(isTaken ? undefined : pixel)) isTaken = true;
    if (map) map.getContainer().style.cursor = isTaken ? 'pointer' : '';
  });
  const click = useEffectEvent((event: L.LeafletMouseEvent) => {
    const pixel = pixelAt(event);
    if (pixel) slots.findLast(({ handler }) => handler?.click(pixel));
  });
  useEffect(() => {
    const leave = (): void => hover();
    const handlers = { click, mousemove: hover, mouseout: leave, movestart: leave };
    map?.on(handlers);
    return () => void map?.off(handlers);
  }, [map]);
}

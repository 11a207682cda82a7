import { carouselChannels, type CarouselLayout } from './carousels/layout.js';
import type { Needs } from './needs.js';

/**
 * Above this many requests a video length, carousels are always used. Tapping saves little there, and has to
 * work out a route for each viewer.
 */
const MOST_TAPPED = 300;

/**
 * The request rate from which carousels send less than tapping, or tapping would often need more than `room`
 * channels. It is an estimate, and no guarantee rests on it.
 */
export function busyRate(needs: Needs, layout: CarouselLayout, room: number): number | undefined {
  for (let requests = MOST_TAPPED; requests > 0.1; requests /= 1.1) {
    const rate = requests / needs.length;
    const mean = tappingChannels(needs, rate);
    if (mean < carouselChannels(layout, rate) && mean + 2 * Math.sqrt(mean) < room) return rate;
  }
  return undefined;
}

/**
 * The lower bound with each second's window shortened: to about the buffer, and by a factor for a viewer with
 * few channels. The constants are fitted to simulations.
 */
function tappingChannels({ length, wait, clientChannels, clientBuffer }: Needs, requestRate: number): number {
  const shortening = 1 + 0.7 * 0.3 ** (Math.floor(clientChannels) - 2);
  const gap = wait + 1 / requestRate;
  const reach = 1.1 * clientBuffer;
  const buffered = Math.min(length, shortening * reach);
  const rising = shortening * Math.log1p(buffered / (shortening * gap));
  return rising + (length - buffered) / (reach + gap);
}

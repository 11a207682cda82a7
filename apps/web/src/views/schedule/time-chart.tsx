import type { Chart, Span } from '@rondocast/charts';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { ChartView } from '../../parts/chart.js';
import { zoomed } from './span.js';

interface Props {
  chart: Chart;
  span: Span;
  time: number;
  /** Fades what lies after `time`. */
  fadesFuture: boolean;
  onSpan: (span: Span) => void;
  onPick?: (time: number) => void;
}

/** Pixels. A press that moves further is a drag. */
const DRAG_THRESHOLD = 4;

/** A chart over time with a playhead. Dragging pans it, and the wheel with Ctrl, or a trackpad's pinch, zooms. */
export function TimeChart({ chart, span, time, fadesFuture, onSpan, onPick }: Props): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const press = useRef<{ x: number; span: Span; dragged: boolean } | undefined>(undefined);
  const [area, setArea] = useState({ left: 0, top: 0, width: 0, height: 0 });
  const measure = (): void => {
    const [outer, inner] = [holder.current, holder.current?.querySelector('.plot-area')].map((box) =>
      box?.getBoundingClientRect(),
    );
    if (outer && inner)
      setArea({
        left: inner.left - outer.left,
        top: inner.top - outer.top,
        width: inner.width,
        height: inner.height,
      });
  };
  const length = span[1] - span[0];
  const timeAt = ({ clientX }: MouseEvent): number =>
    span[0] +
    ((clientX - (holder.current?.getBoundingClientRect().left ?? 0) - area.left) / area.width) * length;
  const share = (time - span[0]) / length;

  const move = (event: PointerEvent): void => {
    const held = press.current;
    if (!held || !(held.dragged ||= Math.abs(event.clientX - held.x) > DRAG_THRESHOLD)) return;
    const shift = ((held.x - event.clientX) / area.width) * length;
    onSpan([held.span[0] + shift, held.span[1] + shift]);
  };
  return (
    <div class="surface" ref={holder}>
      <ChartView chart={chart} onDraw={measure} />
      <div
        class={onPick ? 'overlay picking' : 'overlay'}
        style={Object.fromEntries(Object.entries(area).map(([side, pixels]) => [side, `${pixels}px`]))}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { x: event.clientX, span, dragged: false };
        }}
        onPointerMove={move}
        onPointerUp={(event) => {
          if (press.current?.dragged === false) onPick?.(timeAt(event));
          press.current = undefined;
        }}
        onPointerCancel={() => (press.current = undefined)}
        onWheel={(event) => {
          if (!event.ctrlKey && !event.metaKey) return;
          event.preventDefault();
          onSpan(zoomed(span, Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / 100))), timeAt(event)));
        }}
      >
        {share >= 0 && share <= 1 && (
          <div class={fadesFuture ? 'playhead veil' : 'playhead'} style={{ left: `${share * 100}%` }} />
        )}
      </div>
    </div>
  );
}

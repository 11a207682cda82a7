import { bufferChart, formatClock, scheduleChart, type Span } from '@rondocast/charts';
import type { ScheduleOutput } from '@rondocast/presentation/schedule/follow-viewer';
import { describeMoment, stepFrom } from '@rondocast/presentation/schedule/moment';
import { describeViewerCost } from '@rondocast/presentation/schedule/viewer-cost';
import { viewerBuffer } from '@rondocast/verifier';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { SaveChart } from '../../parts/chart.js';
import { Slider } from '../../parts/fields.js';
import { Icon, IconButton } from '../../parts/icon.js';
import { Card } from '../../parts/page.js';
import type { Settings } from '../../state/settings.js';
import { formatSpan, parseSpan, roundTime, zoomed } from './span.js';
import { TimeChart } from './time-chart.js';

interface Props {
  output: ScheduleOutput;
  viewer: number | undefined;
  settings: Settings;
  onAdd: (time: number) => void;
  /** The controls that act at the time on the slider. */
  actionsAt: (time: number) => VNode | undefined;
  children: ComponentChildren;
}

/** The seconds that the playhead takes to cross the picture, at any zoom. */
const CROSSING_SECONDS = 20;
const SLIDER_STEPS = 500;

/** The schedule and the chosen viewer's buffer over the same times, with the controls for moving through them. */
export function SchedulePlayer({
  output,
  viewer,
  settings: { values, set },
  onAdd,
  actionsAt,
  children,
}: Props): VNode {
  const { schedule, without, segments } = output;
  const whole = useMemo(() => {
    const subtitle = viewer === undefined ? undefined : describeViewerCost(output, viewer);
    const levels = viewer === undefined ? [] : viewerBuffer(schedule, viewer);
    const last = Math.max(
      ...schedule.viewers.flatMap(({ play, arrival, jumps = [] }) => [
        (play ?? arrival) + schedule.length,
        ...jumps.map((jump) => jump.stop ?? (jump.play ?? jump.asked) + schedule.length - jump.from),
      ]),
    );
    return { chart: scheduleChart(schedule, { viewer, without, segments, subtitle }), levels, end: last };
  }, [output]);
  const { end, levels } = whole;
  const span = parseSpan(values.zoom, end);
  const length = span[1] - span[0];
  const charts = useMemo(
    () => [
      whole.chart.during(span),
      ...(viewer === undefined ? [] : [bufferChart(schedule, { viewer, span, levels })]),
    ],
    [whole, ...span],
  );
  const setSpan = (next: Span): void => set({ zoom: formatSpan(next, end) });

  const [moved, setMoved] = useState<number>();
  const [playing, setPlaying] = useState(false);
  const time = Math.min(end, moved ?? schedule.viewers[viewer ?? 0].arrival);
  const goTo = (next: number): void => {
    setMoved(next);
    if (next < span[0] || next > span[1]) setSpan([next - 0.05 * length, next + 0.95 * length]);
  };
  useEffect(() => {
    if (!playing) return undefined;
    if (time >= end) return setPlaying(false);
    const since = performance.now();
    const frame = requestAnimationFrame(() =>
      goTo(
        time +
          (Math.min(0.1, Math.max(0.016, (performance.now() - since) / 1000)) / CROSSING_SECONDS) * length,
      ),
    );
    return () => cancelAnimationFrame(frame);
  }, [playing, time]);
  const toggle = (): void => {
    if (!playing && time >= end) goTo(0);
    setPlaying(!playing);
  };
  const zoom = (factor: number): void =>
    setSpan(zoomed(span, factor, time >= span[0] && time <= span[1] ? time : span[0] + length / 2));
  const add = (at: number): void => {
    setMoved(undefined);
    onAdd(roundTime(at, span));
  };

  const actions = (
    <>
      <IconButton name="minus" label="Zoom out" onClick={() => zoom(2)} />
      <IconButton name="plus" label="Zoom in" onClick={() => zoom(0.5)} />
      <button type="button" onClick={() => setSpan([0, end])}>
        Fit
      </button>
      <SaveChart charts={charts} name="schedule" />
    </>
  );
  const clock = formatClock(time, length < 120 ? 1 : 0);
  const surface = { span, time, fadesFuture: moved !== undefined, onSpan: setSpan };
  return (
    <Card title={charts[0].title} subtitle={charts[0].subtitle} actions={actions}>
      <TimeChart {...surface} chart={charts[0]} onPick={add} />
      {charts.length > 1 && <TimeChart {...surface} chart={charts[1]} />}
      <div class="transport">
        <IconButton name="back" label="Step back" onClick={() => goTo(stepFrom(schedule, time, -1))} />
        <IconButton name={playing ? 'pause' : 'play'} label={playing ? 'Pause' : 'Play'} onClick={toggle} />
        <IconButton name="forward" label="Step forward" onClick={() => goTo(stepFrom(schedule, time, 1))} />
        <Slider
          label="Time"
          text={clock}
          value={Math.round((time / end) * SLIDER_STEPS)}
          max={SLIDER_STEPS}
          onInput={(step) => goTo((step / SLIDER_STEPS) * end)}
        />
        <button type="button" onClick={() => add(time)}>
          <Icon name="plus" />
          Add a viewer here
        </button>
      </div>
      <p class="moment" aria-live={playing ? 'off' : 'polite'}>
        <b>{clock}</b> {describeMoment(output, viewer, levels, time)}
      </p>
      {children}
      {actionsAt(roundTime(time, span))}
    </Card>
  );
}

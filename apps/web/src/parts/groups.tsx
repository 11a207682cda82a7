import type { VNode } from 'preact';
import type { ViewProps } from '../state/inputs.js';
import { LIMITS } from '../state/quantities.js';
import { ChoiceField, FlagField, Group, QuantityField } from './fields.js';
import { FileDrop } from './file-drop.js';

/** `constant` offers a constant-rate video in place of a file. */
export function VideoGroup({
  settings,
  inputs: { videoFile },
  constant = true,
}: ViewProps & { constant?: boolean }): VNode {
  const { values, set } = settings;
  const kinds = [
    ['', 'Synthetic'],
    ['constant', 'Constant'],
  ] as const;
  const units = [
    ['', 'detect'],
    ['bits', 'bits'],
    ['bytes', 'bytes'],
  ] as const;
  const standIn = constant && !videoFile.loaded;
  return (
    <Group title="Video">
      <FileDrop input={videoFile} prompt="Drop or pick a trace or an MP4" multiple />
      {standIn && (
        <ChoiceField
          label="Or a stand-in"
          value={values.length && 'constant'}
          choices={kinds}
          onChange={(kind) => set({ length: kind && '2h', bitrate: undefined })}
        />
      )}
      {standIn &&
        values.length &&
        (['length', 'bitrate'] as const).map((name) => (
          <QuantityField key={name} name={name} settings={settings} />
        ))}
      {(videoFile.loaded ?? videoFile.activity.error) && (
        <details class="more">
          <summary>How to read it</summary>
          <QuantityField name="frames" settings={settings} />
          <QuantityField name="fps" settings={settings} />
          <ChoiceField
            label="Unit of size"
            value={values.unit}
            choices={units}
            onChange={(unit) => set({ unit })}
          />
          <SkipField settings={settings} />
        </details>
      )}
    </Group>
  );
}

export function SkipField({ settings: { values, set } }: Pick<ViewProps, 'settings'>): VNode {
  return (
    <FlagField
      label="Skip bad rows"
      value={values['skip-bad-rows']}
      onChange={(skip) => set({ 'skip-bad-rows': skip })}
    />
  );
}

export function LimitsGroup({ settings }: Pick<ViewProps, 'settings'>): VNode {
  return (
    <Group title="Limits">
      {LIMITS.map((name) => (
        <QuantityField key={name} name={name} settings={settings} />
      ))}
    </Group>
  );
}

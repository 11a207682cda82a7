import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FileInput } from '../state/inputs.js';
import { Icon, IconButton } from './icon.js';

interface Props {
  input: FileInput<{ readonly notices: readonly string[] }>;
  prompt: string;
  multiple?: boolean;
}

/** Takes a file by drop or by picker, and shows beside it what became of it. */
export function FileDrop({
  input: { activity, loaded, missing, pick, clear },
  prompt,
  multiple,
}: Props): VNode {
  const [over, setOver] = useState(false);
  return (
    <div class="file">
      {loaded && (
        <p class="loaded">
          <b>{loaded.name}</b>
          <IconButton name="close" label={`Remove ${loaded.name}`} onClick={clear} />
        </p>
      )}
      {loaded?.content.notices.map((notice) => (
        <p key={notice} class="hint">
          {notice}
        </p>
      ))}
      <label
        class={over ? 'drop over' : 'drop'}
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={({ dataTransfer }) => {
          setOver(false);
          pick([...(dataTransfer?.files ?? [])]);
        }}
      >
        <Icon name="upload" />
        {prompt}
        <input
          type="file"
          class="unseen"
          multiple={multiple}
          onChange={({ currentTarget }) => {
            pick([...(currentTarget.files ?? [])]);
            currentTarget.value = '';
          }}
        />
      </label>
      {activity.state === 'working' && (
        <p class="hint" role="status">
          Reading…{' '}
          <button type="button" class="link" onClick={activity.cancel}>
            Cancel
          </button>
        </p>
      )}
      {activity.error && (
        <p class="message fault" role="alert">
          {activity.error}
        </p>
      )}
      {missing && (
        <p class="message">
          This link was made with <b>{missing}</b>. Drop that file here to get the same numbers.{' '}
          <button type="button" class="link" onClick={clear}>
            Do without
          </button>
        </p>
      )}
    </div>
  );
}

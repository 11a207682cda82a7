import { formatDuration } from '@rondocast/model';
import { quoted } from '@rondocast/presentation/shell';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Group } from '../../parts/fields.js';
import { Card, Commands, Page } from '../../parts/page.js';
import type { ViewProps } from '../../state/inputs.js';
import { TrafficCards } from './traffic.js';
import { statusUrl, useStatus } from './use-status.js';

const USUAL_ADDRESS = 'http://127.0.0.1:4750';

/** Held in memory only, and sent only to the address that it was typed for: a link cannot send it elsewhere. */
let secret: { url?: string; token: string } = { token: '' };

export function ServerView({ settings: { values, set } }: ViewProps): VNode {
  const address = values.server;
  const url = address === undefined ? undefined : statusUrl(address);
  const token = secret.url === url ? secret.token : '';
  const [attempt, setAttempt] = useState(0);
  const { history, error } = useStatus(url, token, attempt);
  const fault =
    address !== undefined && !url ? `"${address}" is not an address such as ${USUAL_ADDRESS}` : error;
  const latest = history.at(-1);

  const connect = (form: HTMLFormElement): void => {
    const typed = (name: string): string => (new FormData(form).get(name) as string).trim();
    const server = typed('server') || USUAL_ADDRESS;
    secret = { url: statusUrl(server), token: typed('token') };
    set({ server });
    setAttempt(attempt + 1);
  };
  const controls = (
    <form
      key={address}
      onSubmit={(event) => {
        event.preventDefault();
        connect(event.currentTarget);
      }}
    >
      <Group title="Server">
        <label class="field stacked">
          Address
          <input
            name="server"
            type="text"
            inputmode="url"
            defaultValue={address ?? USUAL_ADDRESS}
            autocapitalize="off"
            spellcheck={false}
          />
        </label>
        <label class="field stacked">
          Token, if it has one
          <input name="token" type="password" defaultValue={token} autocomplete="off" />
        </label>
        <p class="hint">The token is not saved, and is left out of the link.</p>
        <div class="actions">
          <button type="submit" class="primary">
            Connect
          </button>
          {address !== undefined && (
            <button type="button" onClick={() => set({ server: undefined })}>
              Disconnect
            </button>
          )}
        </div>
      </Group>
    </form>
  );
  const lead = latest
    ? `${address}, ${error ? 'last seen after' : 'up for'} ${formatDuration(Math.round(latest.uptime))}.`
    : 'What a running server sends, and what that saves.';
  return (
    <Page title="Monitor a server" lead={lead} controls={controls} unfolded={!url || token !== ''}>
      {fault && (
        <p class="message fault" role="alert">
          {fault}
        </p>
      )}
      {latest && url ? (
        <>
          <TrafficCards history={history} />
          <Commands lines={[`curl ${token && '-H "Authorization: Bearer $RONDO_TOKEN" '}${quoted(url)}`]} />
        </>
      ) : (
        <Card
          title={url && !fault ? 'Connecting…' : 'No server is connected'}
          subtitle="Start one in a terminal, then connect to the address that it prints. With no file it serves a sample."
        >
          <pre class="command">rondo serve film.mp4</pre>
        </Card>
      )}
    </Page>
  );
}

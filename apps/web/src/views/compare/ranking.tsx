import { type Comparison, type RankedResult, shortlist } from '@rondocast/planner';
import { counted, saving } from '@rondocast/presentation/numbers';
import { describeVerified, RANKING_COLUMNS } from '@rondocast/presentation/ranking';
import type { VNode } from 'preact';
import { Card } from '../../parts/page.js';
import { type Column, SaveTable, Table } from '../../parts/table.js';
import type { Settings } from '../../state/settings.js';
import { switchProtocol } from '../schedule/options.js';

interface Props {
  comparison: Comparison;
  stale: boolean;
  plotted: readonly string[];
  settings: Settings;
}

interface ReasonsProps {
  heading: string;
  open: boolean;
  rows: Comparison['unfit'];
}

/** Protocols that are left out of the ranking, and why. */
function Reasons({ heading, open, rows }: ReasonsProps): VNode | null {
  if (rows.length === 0) return null;
  return (
    <details class="more" open={open}>
      <summary>
        {heading}: {counted(rows.length, 'protocol')}
      </summary>
      <dl class="reasons">
        {rows.map(({ protocol, reason }) => (
          <div key={protocol}>
            <dt>{protocol}</dt>
            <dd>{reason}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}

export function Ranking({ comparison, stale, plotted, settings: { values, set, link } }: Props): VNode {
  const { results, unfit, faulty } = comparison;
  const short = shortlist(comparison);
  const toggle = (name: string): void =>
    set({
      curves:
        (plotted.includes(name) ? plotted.filter((other) => other !== name) : [...plotted, name]).join() ||
        'none',
    });
  // Bars end at four times the best, or the leaders would all look alike beside unicast.
  const share = ({ meanChannels }: RankedResult): number =>
    Math.min(1, meanChannels / (4 * results[0].meanChannels || 1));
  const columns: Column<RankedResult>[] = [
    {
      header: 'Protocol',
      cell: ({ protocol }) => (
        <span class="protocol">
          <input
            type="checkbox"
            aria-label={`Draw ${protocol}`}
            checked={plotted.includes(protocol)}
            onChange={() => toggle(protocol)}
          />
          <a href={link('schedule', { ...switchProtocol(values, protocol), wait: values.wait })}>
            {protocol}
          </a>
        </span>
      ),
    },
    {
      header: 'Mean streams',
      cell: (row) => (
        <span class="gauge" style={{ '--share': share(row) }}>
          <b>{row.meanChannels.toFixed(2)}</b>
        </span>
      ),
    },
    ...RANKING_COLUMNS,
    { header: 'Saving', cell: (row) => saving(row.saving) },
  ];
  return (
    <Card
      title="Ranking"
      subtitle="A stream is the bandwidth of playing the video once. Tick a protocol to draw it, or open its schedule."
      stale={stale}
      actions={results.length > 0 && <SaveTable name="ranking" records={results} />}
    >
      {results.length > 0 && <Table label="Ranking" columns={columns} rows={values.all ? results : short} />}
      {results.length > 0 && (
        <footer>
          <p>{describeVerified(results)}</p>
          {short.length < results.length && (
            <button type="button" onClick={() => set({ all: values.all ? undefined : 'true' })}>
              {values.all ? 'Show fewer' : `Show all ${results.length}`}
            </button>
          )}
        </footer>
      )}
      <Reasons
        heading="Faulty"
        open
        rows={faulty.map(({ protocol, faults }) => ({ protocol, reason: faults[0].message }))}
      />
      <Reasons heading="Outside the limits" open={results.length === 0} rows={unfit} />
    </Card>
  );
}

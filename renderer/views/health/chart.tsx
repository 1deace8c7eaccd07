import { type PointerEvent, type ReactElement, useState } from 'react';
import type { Series, Span, Spread } from '../../../shared/reports/health/health.ts';
import { formatTime, plural } from '../../ui/format.ts';

const HEIGHT = 100;
const BAR_WIDTH = 0.8;

interface BarsProps {
  label: string;
  /** One for each time bucket; null where nothing was measured. */
  values: (number | null)[];
  /** Drawn paler, behind each value. */
  behind?: (number | null)[];
  top: number;
  pointed?: number;
  onPoint?(index: number | undefined): void;
}

function pathOfBars(values: (number | null)[], top: number): string {
  return values
    .map((value, index) => {
      // A measured zero stays visible, to tell it from a gap.
      const height = value === null ? 0 : Math.max(1.5, (value / (top || 1)) * HEIGHT);
      return height ? `M${index} ${HEIGHT}v${-height.toFixed(1)}h${BAR_WIDTH}V${HEIGHT}z` : '';
    })
    .join('');
}

export function Bars({ label, values, behind = [], top, pointed, onPoint }: BarsProps): ReactElement {
  function point({ currentTarget, clientX }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    onPoint?.(Math.min(values.length - 1, Math.floor(((clientX - left) / width) * values.length)));
  }
  return (
    <svg
      className="health-bars"
      viewBox={`0 0 ${values.length} ${HEIGHT}`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
      onPointerMove={point}
      onPointerLeave={() => onPoint?.(undefined)}
    >
      {pointed !== undefined && <rect x={pointed - 0.1} width={1} height={HEIGHT} />}
      <path className="health-behind" d={pathOfBars(behind, top)} />
      <path d={pathOfBars(values, top)} />
    </svg>
  );
}

export interface ChartOptions {
  title: string;
  /** What one sample is. */
  sample: string;
  format(value: number): string;
  /** A share from 0 to 1, of which the rest is failure. */
  share?: true;
  /** Measures the connection, not the content. */
  ofExchange?: true;
}

function describe({ least, most, count }: Spread, { format, share, sample }: ChartOptions): string {
  const samples = plural(count, sample);
  if (share) return `of the time watched, by ${samples}`;
  return format(least) === format(most) ? samples : `mean of ${samples}, ${format(least)} to ${format(most)}`;
}

/** One measure over time: the mean of each bucket, with its maximum behind it. */
export function Chart({ options, series, span }: { options: ChartOptions; series: Series; span: Span }): ReactElement {
  const [pointed, setPointed] = useState<number>();
  const { title, format, share } = options;
  const { overall, buckets } = series;
  const timeAt = (index: number): string =>
    formatTime(span.from + ((span.to - span.from) * index) / span.buckets, span.to, 'minutes');
  const shown = pointed === undefined ? overall : buckets[pointed];
  const top = share ? 1 : Math.max(0, overall?.most ?? 0);
  return (
    <figure className="card health-chart" data-share={share} data-exchange={options.ofExchange}>
      <figcaption>
        <span className="eyebrow">{pointed === undefined ? title : `${title} at ${timeAt(pointed)}`}</span>
        <strong className="numeric">{shown ? format(shown.mean) : '–'}</strong>
        <span className="muted small truncate">
          {shown ? describe(shown, options) : `No ${options.sample} in this time`}
        </span>
      </figcaption>
      <span className="health-scale muted numeric">{overall ? format(top) : ' '}</span>
      <Bars
        label={`${title} over time`}
        values={buckets.map((bucket) => bucket?.mean ?? null)}
        behind={buckets.map((bucket) => bucket && (share ? 1 : bucket.most))}
        top={top}
        pointed={pointed}
        onPoint={setPointed}
      />
      <span className="health-scale muted numeric">
        <span>{timeAt(0)}</span>
        <span>{timeAt(span.buckets / 2)}</span>
        <span>{timeAt(span.buckets)}</span>
      </span>
    </figure>
  );
}

import 'uplot/dist/uPlot.min.css';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import uPlot from 'uplot';
import { DAY, type Time } from '../../../../shared/base/time.ts';
import { formatClock, formatDay, formatTime } from '../../../ui/format.ts';
import { useDarkTheme } from '../../../ui/use-dark-theme.ts';
import { fontOf, readPalette } from '../../../widgets/map/palette.ts';
import { formatNumber, formatValue } from '../values.ts';
import type { Lines } from './series.ts';

const HEIGHT = 170;
const COLOURS = {
  light: ['#1d62d6', '#d9730d', '#13875a', '#b0308f', '#6b7686', '#0f8fa8', '#8a6a00', '#6d3fd4'],
  dark: ['#7db0ff', '#f5a04a', '#4fd1a0', '#f08ad4', '#a9b4c4', '#5fd3e8', '#dfc552', '#c1a6ff'],
};

interface PlotProps extends Lines {
  from: Time;
  to: Time;
  /** Values last until the next one. */
  held: boolean;
  title: string;
  /** For those who cannot see it. */
  label: string;
}

export function Plot({ times, lines, from, to, held, title, label }: PlotProps): ReactElement {
  const holder = useRef<HTMLElement>(null);
  const dark = useDarkTheme();
  useLayoutEffect(() => {
    const element = holder.current as HTMLElement;
    const palette = readPalette();
    const grid = { stroke: `rgb(from ${palette['map-border']} r g b / 0.4)`, width: 1 };
    const axis = { stroke: palette['map-label'], font: fontOf(450, 11), grid, ticks: { show: false }, gap: 6 };
    const colours = COLOURS[dark ? 'dark' : 'light'];
    const options: uPlot.Options = {
      width: element.clientWidth,
      height: HEIGHT,
      ms: 1,
      padding: [8, 14, 0, 0],
      cursor: { y: false, drag: { x: false } },
      scales: {
        x: { range: [from, to] },
        y: { range: (_, least, most) => uPlot.rangeNum(Math.min(0, least ?? 0), Math.max(most ?? 1, 1), 0.1, true) },
      },
      axes: [
        {
          ...axis,
          size: 24,
          space: 56,
          values: (_, ticks) => ticks.map((tick) => (to - from > 2 * DAY ? formatDay(tick) : formatClock(tick))),
        },
        { ...axis, size: 44, values: (_, ticks) => ticks.map(formatNumber) },
      ],
      series: [
        { label: ' ', value: (_, time) => (time === null ? '' : formatTime(time, to)) },
        ...lines.map(
          ({ label }, index): uPlot.Series => ({
            label: lines.length > 1 ? label : title,
            stroke: colours[index],
            width: 1.5,
            paths: held ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
            points: { show: times.length < 30, size: 5, fill: colours[index] },
            value: (_, value, _series, at) => (at === null ? '' : formatValue(value)),
          }),
        ),
      ],
    };
    const plot = new uPlot(options, [times, ...lines.map(({ values }) => values)], element);
    const observer = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [times, lines, from, to, held, title, dark]);
  return <figure ref={holder} className="item-plot" role="img" aria-label={label} />;
}

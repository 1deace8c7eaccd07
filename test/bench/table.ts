export const MB = 1e6;

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const shown = (value, unit) => `${value.toLocaleString('en', { maximumSignificantDigits: 3 })} ${unit}`;

export const printHead = () => console.log('| Work | Measured | Target | |\n|---|---|---|---|');

/** A row of a Markdown table. Without `atMost` or `atLeast` it only reports. */
export function printRow(work, value, unit, { atMost, atLeast, note } = {}) {
  const limit = atMost ?? atLeast;
  const target = limit === undefined ? '' : `${atMost === undefined ? '≥' : '≤'} ${shown(limit, unit)}`;
  const result = value > atMost || value < atLeast ? '**missed**' : 'met';
  const verdict = limit === undefined ? '' : result;
  console.log(`| ${work} | ${shown(value, unit)}${note ? ` (${note})` : ''} | ${target} | ${verdict} |`);
}

export const inSeconds = (seconds) => shown(seconds, 's');

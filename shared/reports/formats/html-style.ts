import { markup } from '../../document/write.ts';

export const STYLE = markup`
:root { color-scheme: light dark; --text: light-dark(#1b2230, #e4e8ef); --quiet: light-dark(#566074, #a3adbf);
  --line: light-dark(#d9dee7, #333b4a); --panel: light-dark(#f5f7fa, #1c222d); --error: light-dark(#b3261e, #ff9a91);
  --warning: light-dark(#8a5a00, #f0c060); --info: light-dark(#1f5fae, #8dbcf7); --good: light-dark(#1b6e3c, #7fd6a0); }
body { max-width: 68rem; margin: 0 auto; padding: 1.25rem 1.5rem; font: 14px/1.5 system-ui, sans-serif; color: var(--text);
  background: light-dark(#fff, #12161e); overflow-wrap: anywhere; }
h1 { margin: 0 0 .4rem; font-size: 1.4rem; }
h2 { margin: 1rem 0 .25rem; font-size: 1.1rem; }
.sheet { margin: 2.5rem 0 .75rem; padding-top: 1.25rem; border-top: 2px solid var(--line); }
h2 + table { margin: 0; }
td p { margin: 0; }
.reach { width: 13rem; }
.length { width: 7rem; }
.written { white-space: pre-wrap; }
.colophon { margin-top: 2rem; }
.summary span { color: var(--text); }
h3 { margin: 1.75rem 0 .25rem; font-size: 1rem; }
p { margin: .25rem 0; }
a { color: inherit; }
code, pre { font: 12px/1.5 ui-monospace, Consolas, monospace; }
table { width: 100%; margin: 1rem 0; border-collapse: collapse; }
th, td { padding: .35rem 1rem .35rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
th, dt, .quiet { color: var(--quiet); font-weight: 400; }
th, .tight { white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
dl { display: grid; grid-template-columns: 7.5rem 1fr; gap: .1rem 1rem; margin: .25rem 0; }
dd { margin: 0; }
.summary { margin: .75rem 0; padding: .5rem 1rem; border-left: 4px solid; background: var(--panel); font-size: 1.05rem; }
.label { padding: 0 .45rem; border: 1px solid; border-radius: 4px; font-size: 12px; font-weight: 600; white-space: nowrap; }
.error, .invalid, .unreadable { color: var(--error); }
.warning, .unchecked { color: var(--warning); }
.info { color: var(--info); }
.valid { color: var(--good); }
.finding { margin: .75rem 0; padding-left: .9rem; border-left: 2px solid var(--line); break-inside: avoid; }
pre { margin: .4rem 0; padding: .5rem .75rem; border-radius: 4px; background: var(--panel); white-space: pre-wrap; }
mark { background: light-dark(#ffe9a8, #5a4710); color: inherit; }
summary { margin-top: .25rem; color: var(--quiet); cursor: pointer; }
li { margin: .15rem 0; }
@page { margin: 16mm; }
@media print {
  :root { color-scheme: light; }
  body { max-width: none; padding: 0; font-size: 10pt; }
  code, pre { font-size: 8pt; }
  a { text-decoration: none; }
  h2, h3 { break-after: avoid; }
  tr, .together { break-inside: avoid; }
  .reach { width: 9rem; }
  #defects { break-before: page; margin-top: 0; border: 0; }
  mark { font-weight: 700; print-color-adjust: exact; }
}
`;

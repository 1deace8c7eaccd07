import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters, styleText } from 'node:util';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { reportParts, writeEvidence } from '../../../electron/outputs/reports/write.ts';
import { readZip } from '../../../electron/platform/files/zip.ts';
import { child, children, visit } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { textParts } from '../../../shared/reports/formats/text.ts';
import { assess } from '../../support/assess.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const SOUND = publication([situation('S')]);
const FAULTY = publication([situation('S', record('R', { version: 'x', end: '2026-01-05T07:59:00Z' }))]);
const SCRIPT = '&lt;/pre>&lt;script>alert(1)&lt;/script>]]&gt;&quot; onload=&quot;x';
const MARKED_UP = publication([
  situation(SCRIPT, record(`${SCRIPT}&#10;&#155;2J`, { version: SCRIPT, comment: `<![CDATA[<img src=x>Ã¼]]>` })),
]);

const formatReport = async (...request) => (await Array.fromAsync(reportParts(...request))).join('');

async function reportOn(sources, options = {}) {
  const bodies = Object.values(sources).map((xml) => Buffer.from(xml));
  const messages = [];
  for (const [index, source] of Object.keys(sources).entries()) {
    messages.push({ ...(await assess(bodies[index], { schemas: OWN_SCHEMA })), source });
  }
  const report = { messages, createdAt: Date.parse('2026-01-05T09:00:00Z'), ...options };
  async function* open(index) {
    yield bodies[index];
  }
  return {
    ...report,
    format: (format) => formatReport(report, format, open),
    save: (path) => writeEvidence(report, open, path),
  };
}

describe('text', () => {
  it('gives each finding as file:line:column under its rule, errors first', async () => {
    const text = await (await reportOn({ 'a.xml': FAULTY, 'b.xml': SOUND })).format('text');
    expect(text).toMatch(
      /error validity-end-before-start \(1\)\n {4}a\.xml:\d+:1 {2}Ends at .*\(record R\)\n {2}warning/,
    );
    expect(text).toMatch(/\nb\.xml: valid against schema small; no findings\n/);
    expect(text).toMatch(/2 messages \(2 valid\): 1 error, 2 warnings\n$/);
  });

  it('folds alike findings', async () => {
    const many = publication(
      Array.from({ length: 50 }, (_, n) => situation(`S${n}`, record(`R${n}`, { version: `v${n}` }))),
    );
    const text = await (await reportOn({ 'a.xml': many })).format('text');
    expect(text.match(/a\.xml:\d+/g)).toHaveLength(3);
    expect(text).toContain('… and 47 more alike');
  });

  it('shows different values before repeats', async () => {
    const versions = ['a', 'a', 'a', 'b', 'a', 'c', 'd'];
    const many = publication(versions.map((version, n) => situation(`S${n}`, record(`R${n}`, { version }))));
    const text = await (await reportOn({ 'a.xml': many })).format('text');
    expect(text.match(/"\w"/g)).toEqual(['"a"', '"b"', '"c"']);
    expect(text).toContain('… and 4 more alike, with 1 other value');
  });

  it('is the same text in colour', async () => {
    const report = await reportOn({ 'a.xml': FAULTY });
    const coloured = [...textParts(report, (style, text) => styleText(style, text, { validateStream: false }))].join(
      '',
    );
    expect(coloured).toContain('\u001b[31merror');
    expect(stripVTControlCharacters(coloured)).toBe(await report.format('text'));
  });

  it("lets no supplier's text control the terminal", async () => {
    expect(await (await reportOn({ 'a.xml': MARKED_UP })).format('text')).toContain('onload="x  2J)');
  });
});

it.each(['text', 'json', 'junit', 'html'])('gives the cause in %s with the rule xml switched off', async (format) => {
  const message = { ...(await assess('Gateway timeout', { schemas: OWN_SCHEMA, rules: { xml: 'off' } })), source: 'a' };
  expect(message.findings).toEqual([]);
  expect(await formatReport({ messages: [message], createdAt: 0 }, format, () => [])).toContain('This is not XML.');
});

it('gives JSON in the documented shape, and in the order given', async () => {
  const { messages } = JSON.parse(
    await (await reportOn({ 'z.xml': FAULTY, 'a.xml': 'Gateway timeout' })).format('json'),
  );
  expect(messages).toMatchObject([
    { source: 'z.xml', version: '2', publication: 'SituationPublication', situations: 1, records: 1, verdict: 'valid' },
    {
      source: 'a.xml',
      version: null,
      publication: null,
      verdict: 'unreadable',
      findings: [{ rule: 'xml', recordId: null }],
    },
  ]);
  expect(messages[0].findings[0]).toEqual({
    rule: 'version-format',
    severity: 'warning',
    message: expect.stringContaining('"x"'),
    line: 8,
    column: 1,
    path: '/d2LogicalModel/payloadPublication/situation[1]/situationRecord',
    recordId: 'R',
    situationId: 'S',
  });
});

describe('JUnit', () => {
  const failed = (xml) =>
    parseXml(xml).children.map((suite) =>
      children(suite, 'testcase').flatMap((test) => (child(test, 'failure') ? test.attributes.name : [])),
    );

  it('fails a case for each rule at or above the chosen severity', async () => {
    const sources = { 'a.xml': FAULTY, 'b.xml': SOUND };
    const xml = await (await reportOn(sources)).format('junit');
    expect(failed(xml)).toEqual([['validity-end-before-start'], []]);
    expect(parseXml(xml).attributes).toMatchObject({ tests: '5', failures: '1' });
    expect(failed(await (await reportOn(sources, { failOn: 'warning' })).format('junit'))[0]).toContain(
      'version-format',
    );
  });

  it("has only the attributes that Jenkins's schema allows", async () => {
    const suites = parseXml(await (await reportOn({ 'a.xml': '<cut' })).format('junit'));
    expect(Object.keys(suites.attributes)).toEqual(['name', 'tests', 'failures', 'errors']);
    expect(suites.children[0].attributes).toMatchObject({ tests: '2', failures: '1', errors: '0', skipped: '1' });
  });

  it('stays well-formed whatever a message or its name holds', async () => {
    const xml = await (await reportOn({ '"a"\u0001&.xml': MARKED_UP })).format('junit');
    expect(XMLValidator.validate(xml)).toBe(true);
    expect(parseXml(xml).children[0].attributes.name).toBe('"a"\ufffd&.xml');
  });
});

describe('HTML', () => {
  it.each([
    ['with line ends', FAULTY],
    ['on one line', FAULTY.replaceAll('\n', '')],
    ['in UTF-16', Buffer.from(`\ufeff${FAULTY}`, 'utf16le')],
  ])('shows the schema, the checksum, the remedy and the XML at fault, for a message %s', async (_, xml) => {
    const html = await (await reportOn({ 'a.xml': xml })).format('html');
    expect(html).toContain('<dt>Schema used</dt><dd>small</dd>');
    expect(html).toContain(createHash('sha256').update(xml).digest('hex'));
    expect(html).toContain('Correct the start or the end.');
    expect(html).toContain('<mark>&lt;overallEndTime&gt;2026-01-05T07:59:00Z&lt;/overallEndTime&gt;</mark>');
  });

  it("keeps a supplier's markup as text, and loads nothing", async () => {
    const html = await (await reportOn({ '<b onclick="x">.xml': MARKED_UP })).format('html');
    const used = new Set();
    visit(parseXml(html), ({ name, attributes }) => {
      for (const word of [name, ...Object.keys(attributes)]) used.add(word);
    });
    expect([...used].filter((word) => /^(script|img|link|src|on\w+)$/.test(word))).toEqual([]);
    expect(html).toContain('&lt;script&gt;alert(1)');
    expect(html.match(/href="[^#]/g)).toBeNull();
  });
});

it('puts the report and its messages, byte for byte, in an evidence zip, and overwrites none', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'evidence.zip');
  const report = await reportOn({ '../feeds/a:b.xml.gz': FAULTY, 'https://example.org/content.xml?x=1': SOUND });
  await report.save(path);
  const files = await readZip(path, () => true);
  expect([...files.keys()]).toEqual([
    'report.html',
    'report.json',
    'messages/1_a-b.xml',
    'messages/2_content.xml',
    'manifest.json',
  ]);
  expect(files.get('messages/1_a-b.xml').toString()).toBe(FAULTY);
  expect(files.get('report.html').toString()).toContain('messages/1_a-b.xml');
  const first = readFileSync(path);
  await expect(report.save(path)).rejects.toThrow(/exists already/);
  expect([readdirSync(folder), readFileSync(path)]).toEqual([['evidence.zip'], first]);
});

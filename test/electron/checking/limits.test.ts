import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { publication, record, situation } from '../../support/feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA, testWorkspace } from '../../support/workspace.ts';

const MEBIBYTE = 1024 * 1024;
const target = { id: 'supplier', name: 'supplier', updates: 'snapshot' };
const arrival = { channel: 'push', source: 'test' };
const withComment = (comment) => publication([situation('B', record('B-1', { comment }))]);

function* endless(start, filler) {
  yield Buffer.from(start);
  for (const chunk = Buffer.alloc(MEBIBYTE, filler); ; ) yield chunk;
}

describe('a message past a limit', () => {
  it('is refused by name and changes nothing, whichever the limit', async () => {
    const { ingest, store, settings } = await testWorkspace({ schemas: OWN_SCHEMA });
    await settings.update({ limits: { messageBytes: 16 * MEBIBYTE, pieceBytes: 2 * MEBIBYTE } });
    await ingest.deliver(target, [Buffer.from(publication([situation('A')]))], arrival);
    const outside = join(scratchFolder(), 'outside.txt');
    writeFileSync(outside, 'planted');
    const cases = [
      [
        [Buffer.from(`<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${withComment('&b;')}`)],
        /DTD with entity declarations/,
      ],
      [
        [Buffer.from(`<!DOCTYPE a [<!ENTITY e SYSTEM "file://${outside}">]>${withComment('&e;')}`)],
        /DTD with entity declarations/,
      ],
      [[gzipSync(Buffer.alloc(64 * MEBIBYTE, ' '))], /limit of 16 MiB.*limits\.messageBytes/],
      [endless('<d2LogicalModel>', ' '), /limit of 16 MiB/],
      [[Buffer.from(withComment('<a>'.repeat(300) + '</a>'.repeat(300)))], /deeper than the limit of 200/],
      [[Buffer.from('<a>'.repeat(100_000))], /deeper than the limit of 200/],
      [[Buffer.from(withComment('x'.repeat(3 * MEBIBYTE)))], /<situation> is larger than the limit of 2 MiB/],
      [
        [Buffer.from(publication([], { feedType: 'x'.repeat(3 * MEBIBYTE) }))],
        /outside its situations is larger than the limit/,
      ],
      [[Buffer.from(withComment(`<!--${'x'.repeat(3 * MEBIBYTE)}`))], /limit of 2 MiB/],
    ];
    for (const [body, cause] of cases) {
      const message = await ingest.deliver(target, body, arrival);
      expect(message).toMatchObject({ verdict: 'unreadable', cause: expect.stringMatching(cause) });
      expect(store.messages.findings(message.id)).toMatchObject([{ rule: 'limit', severity: 'error' }]);
    }
    expect(store.records.liveCounts()).toEqual({ supplier: 1 });
  });

  it('is refused for too many tiny parts, in a situation or outside', async () => {
    const { ingest, settings } = await testWorkspace({ schemas: OWN_SCHEMA });
    await settings.update({ limits: { pieceNodes: 2000 } });
    const attributes = Array.from({ length: 2000 }, (_, index) => ` a${index}=""`).join('');
    const check = (xml) => ingest.inspect([Buffer.from(xml)], target);
    for (const xml of [
      ...['<a/>', '&lt;', 'a<?a?>'].map((part) => withComment(part.repeat(2000))),
      withComment(`<a${attributes}/>`),
      publication([], { feedType: '<a/><b/>'.repeat(1000) }),
      publication([], { feedType: `<a${attributes}/>` }),
      publication(['<situation/><vmsUnit/>'.repeat(1000)]),
      publication([situation('A', '<situationRecord/>'.repeat(101))]),
    ]) {
      expect(await check(xml)).toMatchObject({
        verdict: 'unreadable',
        findings: [{ rule: 'limit', message: expect.stringMatching(/limit of (2,000|100) .*limits\.pieceNodes/) }],
      });
    }
    const many = publication(Array.from({ length: 200 }, (_, id) => situation(id)));
    expect(await check(many)).toMatchObject({ verdict: 'valid', records: 200 });
  });

  it('is named for its missing end tag where that is why a situation never ends', async () => {
    const { ingest, settings } = await testWorkspace({ schemas: OWN_SCHEMA });
    await settings.update({ limits: { pieceBytes: 10_000 } });
    const xml = publication(Array.from({ length: 50 }, (_, id) => situation(id))).replace('</validity>', '');
    expect((await ingest.inspect([Buffer.from(xml)], target)).cause).toMatch(/where <\/validity> should/);
  });
});

it('streams a publication of a type that it does not know, and still finds a fault in it', async () => {
  const { ingest, settings } = await testWorkspace({ schemas: OWN_SCHEMA });
  await settings.update({ limits: { pieceBytes: 50_000 } });
  const items = Array.from(
    { length: 5000 },
    (_, index) => `<item><url>http://${index === 4000 ? 'localhost' : 'example.org'}/</url></item>`,
  );
  const xml = publication(items).replace('SituationPublication', 'UnheardOfPublication');
  const { findings } = await ingest.inspect([Buffer.from(xml)], target);
  expect(findings.filter(({ rule }) => rule === 'link-local')).toMatchObject([
    { line: 4006, path: '/d2LogicalModel/payloadPublication/item[4001]/url' },
  ]);
});

it('loads no outside DTD, and reads a message that merely names one', async () => {
  const { ingest } = await testWorkspace({ schemas: OWN_SCHEMA });
  const dtd = join(scratchFolder(), 'outside.dtd');
  writeFileSync(dtd, '<!ENTITY e "planted">');
  const verdictOf = async (comment) =>
    (await ingest.inspect([Buffer.from(`<!DOCTYPE a SYSTEM "file://${dtd}">${withComment(comment)}`)], target)).verdict;
  expect([await verdictOf('plain'), await verdictOf('&e;')]).toEqual(['valid', 'unreadable']);
});

import './dictionary.css';
import { BookOpen, SearchX } from 'lucide-react';
import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import type { DatexVersion } from '../../../shared/model/message.ts';
import { ENTRY_KINDS, type Entry, entriesOf, searchEntries } from '../../../shared/schema/dictionary/search.ts';
import { useSchemaSets } from '../../platform/api/use-schema-sets.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { Badge } from '../../ui/badge.tsx';
import { SearchInput, Segmented, Select } from '../../ui/fields.tsx';
import { plural } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded, Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { DefinitionsOffer } from '../../widgets/xml/definitions-offer.tsx';
import { type LoadedDictionary, useDictionary } from '../../widgets/xml/use-dictionary.ts';
import { TermPage } from './term-page.tsx';

type KindChoice = Entry['kind'] | '';

const VERSIONS = (['1', '2', '3'] as const).map((value) => ({ value, label: `Version ${value}` }));
const KINDS = [
  { value: '' as const, label: 'Every kind' },
  ...ENTRY_KINDS.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) })),
];

export function DictionaryView(): ReactElement {
  const route = useRoute('dictionary');
  const sets = useSchemaSets().data;
  const atHand = VERSIONS.findLast(({ value }) => sets?.some(({ datexVersion }) => datexVersion === value));
  const version = (VERSIONS.find(({ value }) => value === route.version) ?? atHand)?.value ?? '3';
  const [words, setWords] = useState('');
  const [kind, setKind] = useState<KindChoice>('');
  const query = useDictionary(sets && version);
  return (
    <div className="pane">
      <Toolbar>
        <Segmented<DatexVersion>
          label="DATEX II version"
          value={version}
          options={VERSIONS}
          onChange={(next) => navigate('dictionary', { ...route, version: next }, { replace: true })}
        />
        <SearchInput label="Search names and definitions" value={words} onChange={setWords} />
        <Select<KindChoice> aria-label="Kind of entry" value={kind} options={KINDS} onChange={setKind} />
        <span className="spacer" />
        {!!query.data?.sets.length && <span className="muted truncate">From {query.data.sets.join(', ')}</span>}
      </Toolbar>
      <Loaded query={query}>{(dictionary) => <Contents dictionary={dictionary} words={words} kind={kind} />}</Loaded>
    </div>
  );
}

const isTerm = ({ kind }: Entry): boolean => kind !== 'attribute' && kind !== 'value';
const keyOf = (entry: Entry): string => `${entry.term} ${isTerm(entry) ? '' : entry.name}`;

function Contents({
  dictionary,
  words,
  kind,
}: {
  dictionary: LoadedDictionary;
  words: string;
  kind: KindChoice;
}): ReactElement {
  const route = useRoute('dictionary');
  const all = useMemo(() => entriesOf(dictionary), [dictionary]);
  const sought = useDeferredValue(words.trim());
  const entries = useMemo(
    () => searchEntries(all, sought).filter((entry) => (kind ? entry.kind === kind : sought || isTerm(entry))),
    [all, sought, kind],
  );
  if (all.length === 0) {
    return (
      <EmptyState icon={BookOpen} title={`The library has no schema of version ${dictionary.version}`}>
        <DefinitionsOffer dictionary={dictionary} />
      </EmptyState>
    );
  }
  const term = dictionary.lookup.term(route.term) ?? dictionary.lookup.term('SituationRecord');
  const open = (entry: Entry): void => {
    const parameters = { version: dictionary.version, term: entry.term, entry: isTerm(entry) ? undefined : entry.name };
    navigate('dictionary', parameters, { replace: true });
  };
  const list = (
    <>
      <p className="list-header row muted small" role="status">
        {plural(entries.length, 'entry', 'entries')}
      </p>
      {entries.length === 0 ? (
        <EmptyState icon={SearchX} title="Nothing matches" />
      ) : (
        <VirtualList
          key={`${sought} ${kind}`}
          label="Dictionary entries"
          items={entries}
          keyOf={keyOf}
          rowHeight={46}
          selectedKey={`${term?.name} ${route.entry ?? ''}`}
          onSelect={open}
        >
          {(entry) => <EntryRow entry={entry} />}
        </VirtualList>
      )}
    </>
  );
  const page = term ? (
    <TermPage key={term.name} dictionary={dictionary} term={term} entry={route.entry} />
  ) : (
    <EmptyState icon={BookOpen} title="Choose an entry" />
  );
  return (
    <>
      {!dictionary.defined && (
        <Notice banner>
          <DefinitionsOffer dictionary={dictionary} />
        </Notice>
      )}
      <Split
        id="dictionary"
        panes={[
          { id: 'entries', size: 380, content: list },
          { id: 'term', minSize: 360, content: page },
        ]}
      />
    </>
  );
}

function EntryRow({ entry }: { entry: Entry }): ReactElement {
  return (
    <span className="dictionary-entry">
      <span className="row">
        <span className="truncate fill">
          <strong>{entry.name}</strong> {!isTerm(entry) && <span className="muted small">in {entry.term}</span>}
        </span>
        <Badge>{entry.kind}</Badge>
      </span>
      <span className="muted small truncate">{entry.definition}</span>
    </span>
  );
}

import { type ReactElement, useState } from 'react';
import { FINDING_SEVERITIES, type RuleSettings } from '../../../../shared/model/finding.ts';
import type { Rule } from '../../../../shared/publications/rule.ts';
import { GROUP_TITLES } from '../../../../shared/rules/groups.ts';
import { RULES } from '../../../../shared/rules/registry.ts';
import { Button } from '../../../ui/button.tsx';
import { SearchInput, Select } from '../../../ui/fields.tsx';
import './rules.css';

type Choice = RuleSettings[string] | 'default';

const LABELS = { error: 'Error', warning: 'Warning', info: 'Note', off: 'Off' };

function RuleRow({
  rule,
  choice,
  onChoose,
}: {
  rule: Rule;
  choice: Choice;
  onChoose(choice: Choice): void;
}): ReactElement {
  const options = [
    { value: 'default' as const, label: `Default (${LABELS[rule.severity].toLowerCase()})` },
    ...[...FINDING_SEVERITIES, 'off' as const].map((value) => ({ value, label: LABELS[value] })),
  ];
  return (
    <li className="rule-setting row" data-changed={choice !== 'default' || undefined}>
      <div className="fill" title={rule.why}>
        <code>{rule.id}</code>
        <p className="muted small">{rule.description}</p>
      </div>
      <Select aria-label={`Severity of ${rule.id}`} value={choice} options={options} onChange={onChoose} />
    </li>
  );
}

interface RuleSettingsEditorProps {
  value: RuleSettings | undefined;
  onChange(value: RuleSettings): void;
}

export function RuleSettingsEditor({ value = {}, onChange }: RuleSettingsEditorProps): ReactElement {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const shown = RULES.filter(({ id, description }) => `${id} ${description}`.toLowerCase().includes(wanted));
  const changed = Object.keys(value).length;

  function choose(id: string, choice: Choice): void {
    const { [id]: _replaced, ...others } = value;
    onChange(choice === 'default' ? others : { ...others, [id]: choice });
  }

  return (
    <div className="stack">
      <div className="row">
        <SearchInput className="fill" label="Find a rule" value={search} onChange={setSearch} />
        <Button disabled={!changed} onClick={() => onChange({})}>
          Reset{changed > 0 && ` ${changed} changed`}
        </Button>
      </div>
      {[...Map.groupBy(shown, ({ group }) => group)].map(([group, rules]) => (
        <section key={group} aria-label={GROUP_TITLES[group]}>
          <p className="eyebrow">{GROUP_TITLES[group]}</p>
          <ul className="rule-settings">
            {rules.map((rule) => (
              <RuleRow
                key={rule.id}
                rule={rule}
                choice={value[rule.id] ?? 'default'}
                onChoose={(choice) => choose(rule.id, choice)}
              />
            ))}
          </ul>
        </section>
      ))}
      {!shown.length && <p className="muted">No rule matches “{search}”.</p>}
    </div>
  );
}

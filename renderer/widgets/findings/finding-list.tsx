import { Facts } from '../../ui/facts.tsx';
import './findings.css';
import { ChevronRight, CircleCheck } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Finding, RuleCount } from '../../../shared/model/finding.ts';
import { type AlikeFindings, type FindingGroup, groupFindings } from '../../../shared/reports/finding-groups.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { Badge, TONE_ICONS } from '../../ui/badge.tsx';
import { formatCount } from '../../ui/format.ts';
import { EmptyState } from '../../ui/states.tsx';
import { FindingText } from './finding-text.tsx';

const FIRST_KINDS = 10;
const MORE_AT_A_TIME = 100;

interface Choice {
  selected?: Finding;
  onSelect?(finding: Finding): void;
}

interface FindingListProps extends Choice {
  findings: Finding[];
  /** The true totals, where more were found than kept. */
  ruleCounts?: RuleCount[];
}

/** Findings by rule, with similar ones collapsed into one row. */
export function FindingList({ findings, ruleCounts, ...choice }: FindingListProps): ReactElement {
  const groups = useMemo(() => groupFindings(findings, ruleCounts), [findings, ruleCounts]);
  if (groups.length === 0) return <EmptyState icon={CircleCheck} tone="ok" title="No findings" />;
  return (
    <section className="findings small" aria-label="Findings">
      {groups.map((group) => (
        <Group key={`${group.severity} ${group.rule}`} group={group} {...choice} />
      ))}
    </section>
  );
}

function Group({ group, ...choice }: Choice & { group: FindingGroup }): ReactElement {
  const { rule, severity, count, findings, alike } = group;
  const [shown, setShown] = useState(FIRST_KINDS);
  const Icon = TONE_ICONS[severity];
  return (
    <details className="finding-group" data-tone={severity} open>
      <summary className="row">
        <ChevronRight className="finding-chevron muted" size={14} aria-hidden />
        <Icon className="toned" size={14} role="img" aria-label={severity} aria-hidden={false} />
        <strong className="truncate">{rule}</strong>
        <Badge tone={severity}>{formatCount(count)}</Badge>
      </summary>
      <RuleNotes id={rule} />
      {alike.slice(0, shown).map((kind) => (
        <SimilarFindings key={findings.indexOf(kind[0])} findings={kind} {...choice} />
      ))}
      {alike.length > shown && (
        <button type="button" className="link-button finding-more" onClick={() => setShown(shown + MORE_AT_A_TIME)}>
          Show more ({formatCount(alike.length - shown)} left)
        </button>
      )}
      {count > findings.length && (
        <p className="finding-more muted">
          The first {formatCount(findings.length)} of {formatCount(count)} were kept. Settings has the limit.
        </p>
      )}
    </details>
  );
}

function RuleNotes({ id }: { id: string }): ReactElement | null {
  const rule = ruleById(id);
  if (!rule) return null;
  return (
    <details className="finding-rule muted">
      <summary>
        {rule.description} <span className="finding-why">Why, and what to do</span>
      </summary>
      <Facts facts={Object.entries({ Why: rule.why, Remedy: rule.remedy, Source: rule.source })} />
    </details>
  );
}

function SimilarFindings({ findings, ...choice }: Choice & { findings: AlikeFindings }): ReactElement {
  const [shown, setShown] = useState(1);
  const chosen = choice.selected ? findings.indexOf(choice.selected) : -1;
  // The selected finding is shown even while its group is collapsed.
  const indices = [...findings.keys()].filter((index) => index < shown || index === chosen);
  const left = findings.length - indices.length;
  return (
    <div className="finding-alike">
      {indices.map((index) => (
        <Row key={index} finding={findings[index] as Finding} {...choice} />
      ))}
      {(left > 0 || shown > 1) && (
        <p className="finding-more row">
          {left > 0 && (
            <button type="button" className="link-button" onClick={() => setShown(shown + MORE_AT_A_TIME)}>
              {formatCount(left)} more like this
            </button>
          )}
          {shown > 1 && (
            <button type="button" className="link-button" onClick={() => setShown(1)}>
              Fold them
            </button>
          )}
        </p>
      )}
    </div>
  );
}

const scrollIntoView = (element: HTMLElement | null): void => void element?.scrollIntoView({ block: 'nearest' });

function Row({ finding, selected, onSelect }: Choice & { finding: Finding }): ReactElement {
  const { message, line, column, path, recordId, situationId } = finding;
  const content = (
    <>
      <span>
        <FindingText message={message} />
      </span>
      <span className="muted truncate" title={path}>
        {[`Line ${line}, column ${column}`, recordId ?? situationId].filter(Boolean).join(' · ')}
      </span>
    </>
  );
  if (!onSelect) return <div className="finding">{content}</div>;
  const current = finding === selected;
  return (
    <button
      type="button"
      className="finding"
      aria-current={current}
      ref={current ? scrollIntoView : undefined}
      onClick={() => onSelect(finding)}
    >
      {content}
    </button>
  );
}

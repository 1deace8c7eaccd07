import './face.css';
import {
  ArrowDown,
  ArrowDownLeft,
  ArrowDownRight,
  CarFront,
  CircleAlert,
  CloudFog,
  Construction,
  type LucideIcon,
  Merge,
  Siren,
  Snowflake,
  Wind,
  X,
} from 'lucide-react';
import type { ReactElement } from 'react';
import type { SignPage } from '../../../shared/publications/signs/face.ts';
import { inWords } from '../items/values.ts';

/** By words in a pictogram's name. Any other is shown by its name or code, and never guessed. */
const SYMBOLS: [RegExp, LucideIcon, 'red' | 'green' | 'amber' | 'warning'][] = [
  [/^laneClosed|^redCross/i, X, 'red'],
  [/^laneOpen|^greenArrow/i, ArrowDown, 'green'],
  [/(deviation|keep|divert|merge).*left/i, ArrowDownLeft, 'amber'],
  [/(deviation|keep|divert|merge).*right/i, ArrowDownRight, 'amber'],
  [/lanes?Closed|narrow/i, Merge, 'warning'],
  [/^accident/i, Siren, 'warning'],
  [/^roadworks/i, Construction, 'warning'],
  [/queue|congestion/i, CarFront, 'warning'],
  [/^fog/i, CloudFog, 'warning'],
  [/^snow$|^ice|slippery/i, Snowflake, 'warning'],
  [/wind$/i, Wind, 'warning'],
  [/danger/i, CircleAlert, 'warning'],
];

function Pictogram({ name, value }: SignPage['pictograms'][number]): ReactElement {
  const [, Icon, look] = SYMBOLS.find(([pattern]) => pattern.test(name)) ?? [];
  const isLimit = value !== undefined && /speed/i.test(name) && !/^end/i.test(name);
  return (
    <span className="sign-pictogram">
      {isLimit && (
        <span className="sign-symbol" data-look={/advis/i.test(name) ? 'advice' : 'limit'}>
          {value}
        </span>
      )}
      {Icon && (
        <span className="sign-symbol" data-look={look}>
          <Icon size={look === 'warning' ? 24 : 42} strokeWidth={look === 'warning' ? 2 : 3} aria-hidden />
        </span>
      )}
      <small>
        {[/^[a-z]{3}/.test(name) ? inWords(name) : `Pictogram ${name}`, !isLimit && value].filter(Boolean).join(' ')}
      </small>
    </span>
  );
}

/** The supplier's own image where there is one, since only that has the symbols that its text holds as codes. */
export function Face({
  page: { lines, pictograms, image },
  caption,
}: {
  page: SignPage;
  caption?: string;
}): ReactElement {
  const text = lines.join('\n');
  const isBlank = !text.trim() && pictograms.length === 0;
  return (
    <figure className="sign stack">
      <div className="sign-face">
        {image ? (
          <img
            src={`data:${image.type};base64,${image.base64}`}
            alt={text.trim() || 'The supplier’s image of the sign'}
          />
        ) : (
          <>
            {pictograms.map((pictogram, index) => (
              <Pictogram key={index} {...pictogram} />
            ))}
            {text.trim() && <p className="sign-text">{text}</p>}
            {isBlank && <small>Blank</small>}
          </>
        )}
      </div>
      {(caption || image) && (
        <figcaption className="muted small">
          {[caption, image && 'The supplier’s image', image && lines.filter((line) => line.trim()).join(' / ')]
            .filter(Boolean)
            .join(' · ')}
        </figcaption>
      )}
    </figure>
  );
}

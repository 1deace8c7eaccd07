import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import icon from '../../../resources/icons/icon.svg';
import { checked } from '../../platform/api/client.ts';
import { Loaded } from '../../ui/states.tsx';
import { useAbout } from './use-about.ts';

/** As the build lists the packages in the bundles. */
interface Credit {
  name: string;
  version?: string;
  identifier?: string;
  text?: string;
}

const Link = ({ to, children }: { to: string; children: string }): ReactElement => (
  <a href={to} target="_blank" rel="noreferrer">
    {children}
  </a>
);

function Product(): ReactElement {
  return (
    <Loaded query={useAbout()}>
      {({ name, version, node, electron, platform, dataFolder }) => (
        <>
          <div className="about-product row">
            <img src={icon} alt="" width={56} height={56} />
            <div>
              <h3>
                {name} {version}
              </h3>
              <p className="muted">
                Polls, receives, validates and maps DATEX II road traffic feeds. Free software under the MIT licence.
              </p>
            </div>
          </div>
          <dl className="facts">
            <dt>Runs on</dt>
            <dd>{`${electron ? `Electron ${electron}` : 'The browser host'}, Node ${node}, ${platform}`}</dd>
            <dt>Data folder</dt>
            <dd className="mono">{dataFolder}</dd>
          </dl>
        </>
      )}
    </Loaded>
  );
}

function DataCredits(): ReactElement {
  return (
    <dl className="facts">
      <dt>Base map</dt>
      <dd>
        © <Link to="https://www.openstreetmap.org/copyright">OpenStreetMap contributors</Link>, under the Open Database
        Licence
      </dd>
      <dt>Coasts and borders</dt>
      <dd>
        <Link to="https://www.naturalearthdata.com">Natural Earth</Link>, in the public domain, from the package
        world-atlas
      </dd>
      <dt>Cities</dt>
      <dd>The package city-timezones</dd>
      <dt>Schemas</dt>
      <dd>
        The official <Link to="https://datex2.eu">DATEX II</Link> schemas are downloaded, and are no part of this
        program
      </dd>
    </dl>
  );
}

function CodeCredits(): ReactElement {
  const query = useQuery({
    queryKey: ['credits'],
    queryFn: async (): Promise<Credit[]> => (await checked(fetch('/credits.json'))).json(),
  });
  return (
    <Loaded query={query}>
      {(credits) => (
        <div className="credits">
          {credits.map(({ name, version, identifier, text }) => (
            <details key={`${name}@${version}`}>
              <summary>
                {name} <span className="muted">{[version, identifier].filter(Boolean).join(' · ')}</span>
              </summary>
              <pre className="settings-text sunken">{text ?? 'The package holds no licence text.'}</pre>
            </details>
          ))}
        </div>
      )}
    </Loaded>
  );
}

export function AboutSection(): ReactElement {
  return (
    <>
      <Product />
      <h3 className="settings-part">Maps and data</h3>
      <DataCredits />
      <h3 className="settings-part">Third-party code</h3>
      <CodeCredits />
    </>
  );
}

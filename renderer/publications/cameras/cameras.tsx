import { useMutation } from '@tanstack/react-query';
import { Camera, Cctv } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { layer } from '../../../shared/publications/cameras/layer.ts';
import { checked } from '../../platform/api/client.ts';
import { Button } from '../../ui/button.tsx';
import { formatTime } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { layerApi } from '../items/queries.ts';
import type { Colouring, ItemState, LayerStyle, OverviewProps } from '../items/style.ts';
import { firstValue } from '../items/values.ts';

const LINKED: ItemState = { label: 'With a link', level: '3' };
const UNLINKED: ItemState = { label: 'Without a link', level: 'off' };

/** A supplier's text becomes a link only where it is a web address. */
function webAddressOf(value: unknown): URL | undefined {
  const address = URL.parse(String(value));
  return address && /^https?:$/.test(address.protocol) ? address : undefined;
}

const byLink: Colouring = {
  name: 'url',
  title: 'Link',
  states: [LINKED, UNLINKED],
  read([{ summary }]) {
    const host = webAddressOf(summary.url)?.host;
    return host ? { state: LINKED, value: host, text: host } : { state: UNLINKED, value: null };
  },
};

function Overview({ item: { supplierId, key, name, values } }: OverviewProps): ReactElement {
  const url = firstValue(values, 'url');
  const address = webAddressOf(url);
  const picture = useMutation({
    meta: { quiet: true },
    async mutationFn() {
      const request = layerApi.picture.$get({ param: { layer: layer.name }, query: { supplier: supplierId, key } });
      return URL.createObjectURL(await (await checked(request)).blob());
    },
  });
  useEffect(() => () => URL.revokeObjectURL(picture.data ?? ''), [picture.data]);
  if (!address)
    return <p className="muted">{url ? `Its link is no web address: ${url}` : 'The supplier gives no link.'}</p>;
  return (
    <section className="item-picture">
      {picture.data && <img src={picture.data} alt={`What the camera ${name ?? ''} sees`} />}
      {picture.error && <Notice tone="error">{picture.error.message}</Notice>}
      <div className="row">
        <Button icon={Camera} busy={picture.isPending} onClick={() => picture.mutate()}>
          {picture.data ? 'Fetch again' : 'Fetch the picture'}
        </Button>
        <span className="muted small">
          {picture.data ? `Fetched at ${formatTime(picture.submittedAt)}` : `Contacts ${address.host}`}
        </span>
      </div>
      <a href={address.href} target="_blank" rel="noreferrer">
        {address.href}
      </a>
    </section>
  );
}

export const cameras: LayerStyle = { layer, icon: Cctv, colouringsFor: () => [byLink], Overview };

import { BlockList, isIPv6 } from 'node:net';

export type AddressScope = 'public' | 'loopback' | 'private' | 'special';

function blockOf(ranges: string): BlockList {
  const list = new BlockList();
  for (const [network = '', prefix] of ranges.split(' ').map((range) => range.split('/')))
    list.addSubnet(network, Number(prefix), isIPv6(network) ? 'ipv6' : 'ipv4');
  return list;
}

const SCOPES: [AddressScope, BlockList][] = [
  ['loopback', blockOf('127.0.0.0/8 ::1/128')],
  ['private', blockOf('10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 fc00::/7 fec0::/10')],
  ['special', blockOf('0.0.0.0/8 169.254.0.0/16 192.0.0.0/24 198.18.0.0/15 224.0.0.0/3 ::/96 fe80::/10 ff00::/8')],
  ['special', blockOf('64:ff9b:1::/48 2002::/16')],
];
const NAT64 = /^64:ff9b::/i;

/** Which network an IP address is in. An IPv4 address inside an IPv6 one counts as itself. */
export function scopeOf(address: string): AddressScope {
  const plain = address.replace(NAT64, '::ffff:');
  return SCOPES.find(([, list]) => list.check(plain, isIPv6(plain) ? 'ipv6' : 'ipv4'))?.[0] ?? 'public';
}

import { type Command, Option } from 'commander';
import { repeated } from './options.ts';

/** Adds the options that make up `AddressOptions`. */
export function addAddressOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--soap [version]', 'pull by SOAP; the DATEX II version defaults to 2')
        .choices(['1', '2', '3'])
        .preset('2'),
    )
    .option('--user <user:password>', 'Basic authentication, or with --oauth the password grant')
    .option('--oauth <token-url>', 'get a token by OAuth 2 from this address')
    .option('--client <id:secret>', 'the OAuth client')
    .option('--scope <scope>', 'the OAuth scope')
    .option('--body <text>', 'send a POST with this body, or with that of @file; with --soap, the SOAP body')
    .option('--content-type <type>', "the body's type (default: XML, JSON or a form, by how it begins)")
    .option('--header <header>', 'a request header, as "Name: value"; may be repeated', repeated);
}

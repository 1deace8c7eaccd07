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
    .option('--user <user:password>', 'Basic authentication')
    .option('--header <header>', 'a request header, as "Name: value"; may be repeated', repeated);
}

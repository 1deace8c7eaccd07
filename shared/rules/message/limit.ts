import type { Rule } from '../../publications/rule.ts';

export const limit: Rule = {
  id: 'limit',
  severity: 'error',
  group: 'message',
  description: 'A message must stay within the limits on size and nesting, and declare no entities.',
  why: "Such a message can exhaust a consumer's memory, so it is refused unread.",
  remedy: 'Look for a missing end tag or a runaway value. If the message is genuine, raise the limit in the settings.',
};

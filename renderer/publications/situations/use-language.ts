import { useSettings } from '../../platform/api/use-settings.ts';

/** The language in which the user prefers comments. */
export const useLanguage = (): string | undefined => useSettings()?.language ?? navigator.language.split('-')[0];

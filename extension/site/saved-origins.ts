const KEY = 'pubscope.sites';

/** The origins that the user has switched on. An origin has no space in it. */
export const savedOrigins = (): string[] => localStorage.getItem(KEY)?.match(/\S+/g) ?? [];

export const saveOrigins = (origins: readonly string[]): void => localStorage.setItem(KEY, origins.join(' '));

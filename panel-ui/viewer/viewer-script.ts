/** The built viewer as text, for an HTML export. It is large, so it loads only when one is made. */
export const viewerScript = async (): Promise<string> => (await import('../../dist/viewer.js?raw')).default;

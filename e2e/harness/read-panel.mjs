/** The list's rows, or those of one event. `panel` is a frame, a page or a locator. */
export function rowsOf(panel, event) {
  const rows = panel.getByRole('grid', { name: 'Publishes' }).locator('[role=row][aria-selected]');
  return event === undefined ? rows : rows.filter({ hasText: event });
}

/** What each match reads, on one line. */
export const textsOf = async (locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

/** Selects the first listed publish of `event`. Returns `{ details, section(title) }`. */
export async function detailsOf(panel, event) {
  await rowsOf(panel, event).first().click();
  const details = panel.getByRole('region', { name: 'Details' });
  await details.getByRole('heading', { name: event }).waitFor();
  await details.getByText('mapping…').first().waitFor({ state: 'detached' });
  return { details, section: (title) => details.getByRole('group', { name: title, exact: true }) };
}

/** The duration of the app's own latest `performance.measure` of that name. */
export const measured = (page, name) =>
  page.evaluate((each) => performance.getEntriesByName(each).at(-1).duration, name);

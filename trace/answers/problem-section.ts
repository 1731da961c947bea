import type { Finding } from '../analysis/problems/problem.ts';
import { plural } from '../text/format.ts';
import { quoted } from '../text/quoted.ts';
import { type Section, sectionOf } from './answer-text.ts';
import { type PublishList, siteText } from './publish-list.ts';

const MAX_SITES = 8;

/** A message, and some remedies, hold names from the trace, so they are quoted whole. */
export const problemSection = (findings: readonly Finding[], list: PublishList): Section =>
  sectionOf('problems', 'Problems, gravest first', findings, 5, (finding) => {
    const { kind, severity, message, sites, remedy, publish } = finding;
    return [
      `${kind} (${severity}): ${quoted(message, 700)}`,
      ...sites.slice(0, MAX_SITES).map(({ role, site }) => `${role} in ${siteText(site)}`),
      ...(sites.length > MAX_SITES ? [`and ${plural(sites.length - MAX_SITES, 'more site')}`] : []),
      `Usual fix: ${quoted(remedy, 400)}`,
      ...(publish ? [`Example: publish ${list.idOf(publish)}`] : []),
    ].join('\n    ');
  });

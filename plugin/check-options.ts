import {
  checkedApart,
  checkOptions,
  isBoolean,
  namesOrPatterns,
} from '../instrumentation/options/check-option.ts';
import { changeLimits, DEFAULT_LIMITS } from '../instrumentation/options/limits.ts';
import { OPTION_CHECKS } from '../instrumentation/options/option-checks.ts';
import { compileRules } from '../instrumentation/redact/rules.ts';
import type { PluginOptions } from './options.ts';
import { toSource } from './to-source.ts';

/**
 * Finds while the bundler reads its configuration what would otherwise stop the app in the browser.
 *
 * @throws TypeError, naming the option, if one is unknown or bad.
 */
export function checkPluginOptions(options: PluginOptions): void {
  checkOptions(
    options,
    { enabled: isBoolean, exclude: namesOrPatterns, panel: isBoolean, configure: checkedApart },
    'options',
  );
  const { configure = {} } = options;
  checkOptions(configure, OPTION_CHECKS, 'options.configure');
  const { limits = {}, redact = {} } = configure;
  changeLimits(DEFAULT_LIMITS, limits, 'options.configure.limits');
  compileRules(redact, 'options.configure.redact');
  toSource(configure, 'options.configure');
}

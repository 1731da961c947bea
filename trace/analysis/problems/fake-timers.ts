import type { SiteRecord, StackRecord } from '../../store/records.ts';

/** Those of Sinon and Jest, Node's test runner, Angular's `fakeAsync` and RxJS's virtual time. */
const FILES = /fake-?timers|mock_timers|zone-testing|fake-async|VirtualTimeScheduler/i;
/** Vitest and Jasmine bundle theirs with other code. */
const FUNCTIONS = /(?:^|\.)(?:callTimer|runScheduledFunctions)$/;

const isOfFakeTimers = ({ library, file, name }: SiteRecord): boolean =>
  library === true && (FILES.test(file) || FUNCTIONS.test(name));

/** The trace keeps real time, so what a test's clock sets off comes far closer together than in the app. */
export const isUnderFakeTimers = ({ sites }: StackRecord): boolean => sites.some(isOfFakeTimers);

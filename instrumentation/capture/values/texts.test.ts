import dayjs from 'dayjs';
import utc from 'dayjs/plugin/utc.js';
import Decimal from 'decimal.js';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { captured, freshRecorder } from '../../testing/recorded.ts';

freshRecorder();
dayjs.extend(utc);
dayjs.prototype.toJSON = () => 'replaced';

class Day extends Temporal.PlainDate {
  toString() {
    return 'overridden';
  }
}

test.each([
  ['Decimal', '-19.99', new Decimal('-19.99')],
  ['Decimal', '1e+1000000', new (Decimal.clone())('1e1000000')],
  ['Dayjs', '2031-04-05T06:00:00.000Z', dayjs('2031-04-05T06:00Z')],
  ['Dayjs', '2031-04-05T07:00:00.000Z', dayjs('2031-04-05T07:00Z').utcOffset(120)],
  ['Dayjs', 'Invalid Date', dayjs('never')],
  ['Temporal.Duration', 'P2D', Temporal.Duration.from({ days: 2 })],
  ['Temporal.PlainDate', '2031-04-05', new Day(2031, 4, 5)],
])('%s %s is shown as a text', (name, value, payload) => {
  expect(captured(payload)).toEqual({ $type: 'Text', class: name, value });
});

test("an object that only has a library's prototype is shown as any other", () => {
  const impostor = Object.assign(Object.create(Temporal.PlainDate.prototype), { id: 1 });
  expect(captured(impostor)).toMatchObject({ $type: 'Object', fields: { id: 1 } });
});

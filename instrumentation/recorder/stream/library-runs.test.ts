import { expect, onTestFinished, test } from 'vitest';
import { Recording } from '../../../trace/wire/recording.ts';
import { configure, TracedEvent } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { now } from '../clock.ts';
import { addLibraryTime } from '../library-time.ts';
import { recorder } from '../recorder.ts';

freshRecorder();

const { draft, stream, settings } = recorder;
const bus = { id: recorder.nextId(), name: 'Sprite', live: new Set(), draftedIn: undefined };

class Saved extends TracedEvent<number> {}

function connect() {
  const recording = new Recording('panel');
  const link = recording.open('file:///', (command) => stream.obey(command, link.receive));
  link.start();
  onTestFinished(() => stream.obey({ reader: 'panel', type: 'stop' }, () => {}));
  return recording;
}

function countRun(event, count) {
  draft.total += count;
  draft.thinned += count;
  const time = now();
  draft.addRun({
    bus,
    event,
    start: time,
    end: time,
    count,
    unheard: 0,
    calls: new Map(),
    extras: { library: true },
  });
}

test('libraries’ runs leave a full buffer before any publish of the app’s, even one in the same batch', () => {
  configure({ stackDepth: 0, limits: { bufferSize: 30_000 } });
  const saved = new Saved();
  for (let batch = 0; batch < 200; batch++) {
    for (let event = 0; event < 20; event++) countRun(`frame-${event}`, 60);
    if (batch % 10 === 0) saved.publish(batch / 10);
    stream.flush();
  }
  const { publishes, thinned, dropped } = recorded();
  expect(publishes.map(({ payload }) => payload)).toEqual([...Array(20).keys()]);
  expect(Math.min(thinned, dropped)).toBeGreaterThan(0);
  expect(thinned + dropped).toBe(200 * 20 * 60);
});

test('libraries are counted only while no reader asks for them', () => {
  configure({ thin: true });
  expect(settings.countsLibraries).toBe(false);
  settings.isAppFunction = () => false;
  onTestFinished(() => void (settings.isAppFunction = undefined));
  const recording = connect();
  expect(settings.countsLibraries).toBe(true);
  recording.libraries = true;
  expect(settings.countsLibraries).toBe(false);
  expect(recording.store.contexts[0].countsLibraries).toBe(true);
  stream.obey({ reader: 'panel', type: 'stop' }, () => {});
  expect(settings.countsLibraries).toBe(true);
});

test('library time reaches an interaction that a reader already has, and its file', () => {
  const interaction = {
    id: recorder.nextId(),
    type: 'click',
    target: 'a',
    time: now(),
    draftedIn: undefined,
  };
  recorder.inherited = () => ({ interaction });
  onTestFinished(() => void (recorder.inherited = undefined));
  addLibraryTime(interaction, 1000);
  new Saved().publish(1);
  const { store } = connect();
  expect(store.publishes[0].interaction.libraryTime).toBe(1);
  addLibraryTime(interaction, 2500);
  stream.flush();
  expect(store.publishes[0].interaction.libraryTime).toBe(3.5);
  expect(recorded().interactions).toMatchObject([{ libraryTime: 3.5 }]);
});

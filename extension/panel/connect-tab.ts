import type { Link, Recording } from '../../trace/wire/recording.ts';
import { thisBrowser } from '../browsers/this-browser.ts';
import { ask, type TabDocument, TabPorts } from '../tab-ports.ts';
import { evaluate, HUB } from './evaluate.ts';

const HEARTBEAT = 500;

/** How long a closed port's link waits for parting batches. Later ones are kept too. */
const PARTING_TIME = 500;

const hasLibrary = async (): Promise<boolean> => (await evaluate(`!!${HUB}`)) === true;

/** Feeds the recording from every frame of the inspected tab, for as long as the panel lives. */
export function connectTab(recording: Recording): void {
  /** By visit. */
  const links = new Map<string, Link>();
  /** The top document's visit. Undefined while it has no content script to name it. */
  let shown: string | undefined;
  /** Questions and news about the top document are numbered, so that a late answer cannot undo a newer one. */
  let turns = 0;
  let heard = 0;

  function show(visit: string | undefined, turn: number): void {
    if (turn < heard) return;
    heard = turn;
    const isNew = !visit || visit !== shown;
    shown = visit;
    if (!isNew || recording.preserveLog) return;
    links.clear();
    recording.startOver();
    // A frame's port does not say which page it is in, so all go, and only the frames on show come back.
    ports.reconnect();
  }

  /** Silence means a new page only after a navigation: the trace of a page that crashed must stay. */
  async function checkTop(navigated = false): Promise<void> {
    const turn = ++turns;
    const visit = await ask({ type: 'identify' }, { frameId: 0 });
    if (visit || (navigated && chrome.runtime?.id)) show(visit, turn);
    recording.unreachable = !visit && (await hasLibrary()) && turn >= heard;
  }

  const ports = new TabPorts({
    open({ visit, sender, url }, send) {
      if (sender.frameId === 0) show(visit, ++turns);
      else void checkTop();
      const link = recording.open(url, send);
      links.set(visit, link);
      const close = (time?: number): void => {
        if (links.get(visit) === link) links.delete(visit);
        link.close(time);
      };
      return {
        ...link,
        close: () => (recording.preserveLog ? setTimeout(close, PARTING_TIME, Date.now()) : close()),
      };
    },
    parting({ visit, url }, batch) {
      if (!recording.preserveLog) return;
      const link = links.get(visit);
      if (link) link.receive(batch);
      else recording.replay(url, [batch]);
    },
  });

  // A page without the library opens no port. This also fires for a change of route, and sometimes while the old
  // document still answers, which is why the heartbeat asks as well.
  chrome.devtools.network.onNavigated.addListener(() => void checkTop(true));

  function isHalted({ visit, sender }: TabDocument): boolean {
    const link = links.get(visit);
    return link !== undefined && thisBrowser.isHalted(sender, link, recording.startCommand);
  }

  const beat = (): void => {
    if (!chrome.runtime?.id) return recording.orphan();
    recording.halted = ports.documents.map(isHalted).includes(true);
    if (!recording.halted) void checkTop();
    setTimeout(beat, HEARTBEAT);
  };
  beat();
}

import { effect } from '@preact/signals';
import { siteKey } from '../../trace/store/site-table.ts';
import type { Host } from '../host.ts';
import { CommandClient } from './command-client.ts';
import { ProgramFeed } from './program-feed.ts';

/** What the viewer has besides, when `pubscope run` serves it. */
export function liveHost(): Pick<Host, 'recording' | 'program' | 'openSite' | 'hasSite'> {
  const client = new CommandClient();
  const program = new ProgramFeed(client);
  void program.follow();
  effect(() => {
    const command = program.command.value;
    if (command !== undefined) document.title = `${command} – Pubscope`;
  });
  return {
    recording: program.recording,
    program,
    // A site of an imported trace has no frame, and Node's own code no file.
    hasSite: ({ generated, file }) => generated !== undefined && !file.startsWith('node:'),
    async openSite({ generated }) {
      if (program.status.value.kind === 'ended')
        throw new Error('pubscope run opens the editor, and it has ended with the program');
      await client.openInEditor(siteKey(generated!));
      return true;
    },
  };
}

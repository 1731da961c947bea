/**
 * A process of its own, because `launch-editor` prints to standard output, hands the editor the terminal and waits
 * for it to end. Those belong to the traced program.
 */
import launchEditor from 'launch-editor';

const ADVICE = 'Set LAUNCH_EDITOR to the command of an editor with its own window, such as "code"';

launchEditor(process.argv[2]!, (_file, reason) => {
  const failure = reason === null ? 'no editor was found' : `the editor failed: ${reason.replace(/\.$/, '')}`;
  if (process.connected) process.send?.(`${failure}. ${ADVICE}`);
});

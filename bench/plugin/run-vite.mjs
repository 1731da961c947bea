// One cold run of Vite on the bpmn-js app, as `node run-vite.mjs serve|build|release plain|plugin`. It tells its parent when it is ready.
import { appPath } from '../../stacks/harness/prepare-run.mjs';
import { buildWithPlugin, serveWithPlugin, withoutTracing } from '../../stacks/harness/serve-with-plugin.mjs';

const [command, form] = process.argv.slice(2);
const options = form === 'plugin' ? { enabled: command !== 'release' } : null;
const vite = { plugins: [withoutTracing] };

if (command !== 'serve') {
  await buildWithPlugin(appPath('bpmn'), options, { ...vite, build: { write: false, sourcemap: true } });
  process.send({});
  process.disconnect();
} else {
  const server = await serveWithPlugin(appPath('bpmn'), options, vite);
  process.send({ url: server.url });
  process.once('disconnect', () => server.close());
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toHtml } from '../../trace/convert/to-html.ts';
import type { Command } from '../command.ts';
import { viewerScript } from '../packaged.ts';
import { openTrace } from '../trace-files.ts';
import { failing, UsageError } from '../usage-error.ts';

export const view: Command = {
  usage: '[FILE] [--port PORT]',
  about: 'Serve the viewer on loopback',
  file: 'optional',
  options: { port: { type: 'string', about: 'the port to listen on; default: a free one' } },
  async run(file, { port = '0' }) {
    if (!/^\d+$/.test(String(port)) || +port > 65_535)
      throw new UsageError(`--port must be a number up to 65535, not "${String(port)}"`);
    const trace = file === undefined ? undefined : (await openTrace(file)).trace;
    const page = Buffer.concat(toHtml(trace, await viewerScript()).map((part) => Buffer.from(part)));

    const server = createServer(({ method, url = '', headers }, response) => {
      // A web page can point a name of its own at loopback, and would then be able to read the trace.
      if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
      else if (url.split('?')[0] !== '/') response.writeHead(404).end();
      else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
      else
        response
          .writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' })
          .end(page);
    });
    await once(server.listen(+port, '127.0.0.1'), 'listening').catch(failing(`listen on port ${+port}`));
    console.log(
      `The viewer is at http://127.0.0.1:${(server.address() as AddressInfo).port}/\nPress Ctrl+C to stop.`,
    );
    await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
    server.close().closeAllConnections();
    return 0;
  },
};

import { once } from 'node:events';
import { createServer } from 'node:http';
import { toHtml } from '../../trace/convert/to-html.ts';
import type { Command } from '../command.ts';
import { listenOnLoopback, namesLoopback, portOf } from '../loopback.ts';
import { viewerScript } from '../packaged.ts';
import { openTrace } from '../trace-files.ts';

export const view: Command = {
  usage: '[FILE] [--port PORT]',
  about: 'Serve the viewer on loopback',
  file: 'optional',
  options: { port: { type: 'string', about: 'the port to listen on; default: a free one' } },
  async run(file, values) {
    const port = portOf(values.port);
    const trace = file === undefined ? undefined : (await openTrace(file)).trace;
    const page = Buffer.concat(toHtml(trace, await viewerScript()).map((part) => Buffer.from(part)));

    const server = createServer((request, response) => {
      const { method, url = '' } = request;
      if (!namesLoopback(request)) response.writeHead(403).end();
      else if (url.split('?')[0] !== '/') response.writeHead(404).end();
      else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
      else
        response
          .writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' })
          .end(page);
    });
    console.log(`The viewer is at ${await listenOnLoopback(server, port)}\nPress Ctrl+C to stop.`);
    await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
    server.close().closeAllConnections();
    return 0;
  },
};

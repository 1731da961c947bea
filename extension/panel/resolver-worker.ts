import { serveResolver } from '../../trace/source/serve-resolver.ts';

serveResolver(self);

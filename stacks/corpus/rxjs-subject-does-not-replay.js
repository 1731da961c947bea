// Expects late-subscriber. The session is restored before the view subscribes, and a plain Subject keeps nothing.
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';
import { filter, ReplaySubject, Subject } from 'rxjs';

const user = traceEmitter(hasBug ? new Subject() : new ReplaySubject(1), { name: 'user' });

user.next({ name: 'restored' }); // faulty
await Promise.resolve();
user.pipe(filter(Boolean)).subscribe(function greet() {});
user.next({ name: 'renamed' });
await finish();

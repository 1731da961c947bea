// Expects late-subscriber. A provider emits in onModuleInit, before Nest attaches the handlers. A later emit works.
import { finish, hasBug } from './lib/program.js';
import { injectEvents, onEvent, start } from './lib/nest-app.js';

class Accounts {
  constructor(events) {
    this.events = events;
  }
  onModuleInit() {
    if (hasBug) this.create('admin');
  }
  create(name) {
    this.events.emit('account.created', { name }); // faulty
  }
}
injectEvents(Accounts);

class Mailer {
  welcome() {}
}
onEvent(Mailer, 'welcome', 'account.created');

const app = await start([Accounts, Mailer]);
if (!hasBug) app.get(Accounts).create('admin');
app.get(Accounts).create('guest');
await finish();

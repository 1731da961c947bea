// Known miss. The second instance of a service has a subscriber too, so the trace looks like two widgets of which one is idle.
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';
import { BehaviorSubject } from 'rxjs';

class ThemeService {
  theme = traceEmitter(new BehaviorSubject('light'), { name: 'theme' });
}

const shared = new ThemeService();
shared.theme.subscribe(function paintPage() {});

const ofSettings = hasBug ? new ThemeService() : shared; // faulty
ofSettings.theme.subscribe(function showChoice() {});
ofSettings.theme.next('dark');
await finish();

const { Injectable, Scope } = require('@nestjs/common');
const { OnEvent } = require('@nestjs/event-emitter');

const calls = [];

class Billing {
  charge() {
    calls.push('charge');
  }
}

class Mailer {
  async confirm() {
    calls.push('confirm');
  }
}

/** What TypeScript makes of `@Injectable(options)` and `@OnEvent('order.placed')`. */
function decorate(Provider, method, options) {
  const { prototype } = Provider;
  OnEvent('order.placed')(prototype, method, Object.getOwnPropertyDescriptor(prototype, method));
  Injectable(options)(Provider);
  return Provider;
}

exports.calls = calls;
exports.providers = [decorate(Billing, 'charge'), decorate(Mailer, 'confirm', { scope: Scope.REQUEST })];

// Expects failed-unsubscribe. Unlike `$.proxy`, `bind` makes a function that jQuery does not know again.
import './lib/dom.js';
import $ from 'jquery3';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

traceEmitter($);

class StickyHeader {
  attach() {
    $(document).on('scroll.sticky', this.place.bind(this));
  }
  detach() {
    if (hasBug) $(document).off('scroll', this.place.bind(this)); // faulty
    else $(document).off('scroll.sticky');
  }
  place() {}
}

const header = new StickyHeader();
header.attach();
$(document).trigger('scroll');
header.detach();
await finish();

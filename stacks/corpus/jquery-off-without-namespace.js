// Expects collateral-unsubscribe. A lightbox closes with `off('keydown')`, which ends the page's shortcuts too.
import './lib/dom.js';
import $ from 'jquery3';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

traceEmitter($);

function enableShortcuts() {
  $(document).on('keydown', function runShortcut() {});
}

function openLightbox() {
  $(document).on('keydown.lightbox', function turnPage() {});
}

function closeLightbox() {
  $(document).off(hasBug ? 'keydown' : 'keydown.lightbox'); // faulty
}

enableShortcuts();
openLightbox();
$(document).trigger('keydown');
closeLightbox();
$(document).trigger('keydown');
await finish();

// Expects subscription-leak. Each opening of a dialog binds its button again.
import './lib/dom.js';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const { default: $ } = await import('jquery3');
traceEmitter($);
$('#app').html('<button id="edit"></button><button id="confirm"></button>');

const saved = [];
$('#edit').on('click', () => {
  if (!hasBug) $('#confirm').off('click');
  $('#confirm').on('click', () => saved.push('draft')); // faulty
});

for (const id of ['edit', 'confirm', 'edit', 'confirm']) document.getElementById(id).click();
await finish();

class Radio {
  listeners = [];
  listen(name, listener) {
    this.listeners.push({ name, listener });
  }
  announce(name, value) {
    for (const each of this.listeners) if (each.name === name) each.listener(value);
  }
}

window.app = { bus: new EventTarget(), radio: new Radio(), settings: { theme: 'dark' } };

const scripts = trustedTypes.createPolicy('shop', { createScriptURL: (url) => url });

const nextMessage = (target) =>
  new Promise((resolve) => {
    target.addEventListener('message', resolve, { once: true });
  });

async function ask(frame, send) {
  const answered = nextMessage(window);
  send(frame);
  const { data, source } = await answered;
  return { ...data, isFromFrame: source === frame };
}

/** Returns all that the page sees of its own traffic. */
window.play = async () => {
  const seen = [];
  document.addEventListener('cart:add', function showCart({ detail }) {
    seen.push(detail);
  });
  document.dispatchEvent(new CustomEvent('cart:add', { detail: { sku: 'tea', password: 'hunter2' } }));

  seen.push(await ask(frames.same, (frame) => frame.postMessage({ question: 1 }, '*')));
  seen.push(await ask(frames.inline, (frame) => frame.postMessage.call(frame, { question: 2 }, '*')));
  frames.blank.document.dispatchEvent(new frames.blank.CustomEvent('blank:ready'));

  const tabs = new BroadcastChannel('tabs');
  const otherTab = new BroadcastChannel('tabs');
  await new Promise((resolve) => {
    otherTab.onmessage = function syncTab({ data }) {
      resolve(seen.push(data, this.onmessage === syncTab));
    };
    tabs.postMessage({ signedIn: true });
  });
  otherTab.close();

  const { port1, port2 } = new MessageChannel();
  const bytes = new ArrayBuffer(4);
  port2.start();
  port1.postMessage({ bytes }, [bytes]);
  seen.push(bytes.byteLength, (await nextMessage(port2)).data.bytes.byteLength);

  const worker = new Worker(scripts.createScriptURL('worker.js'));
  worker.postMessage('job');
  seen.push((await nextMessage(worker)).data);
  worker.terminate();

  try {
    postMessage(() => {}, '*');
  } catch (error) {
    seen.push(error.name);
  }
  return seen;
};

window.askStranger = async (url) => {
  const frame = Object.assign(document.createElement('iframe'), { name: 'stranger', src: url });
  await new Promise((resolve) => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  return ask(frame.contentWindow, (stranger) => stranger.postMessage({ question: 3 }, '*'));
};

onmessage = ({ data }) => postMessage(`got ${data}`);

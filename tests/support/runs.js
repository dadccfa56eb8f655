// Follows the page's script runs on its websocket, so that tests wait for a state and not for a time.
(() => {
  const [RERUN, NEW_SESSION, FINISHED, INTERRUPTED] = [11, 4, 6, 2]; // from Streamlit's protobuf messages
  const runs = (window.runs = { asked: 0, started: 0, finished: 0, running: false, held: null });

  // A message's top-level fields by number, with the values of the whole-number ones.
  function fields(data) {
    const [bytes, found] = [new Uint8Array(data), new Map()];
    let at = 0;
    const varint = () => {
      for (let value = 0, scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const [tag, value] = [varint(), varint()];
      found.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return found;
  }

  window.WebSocket = class extends WebSocket {
    constructor(url, ...rest) {
      super(url, ...rest);
      this.streamlit = String(url).includes("_stcore");
      this.addEventListener("message", ({ data }) => {
        const message = this.streamlit ? fields(data) : new Map();
        if (message.has(NEW_SESSION)) Object.assign(runs, { started: runs.asked, running: true });
        if ((message.get(FINISHED) ?? INTERRUPTED) !== INTERRUPTED) Object.assign(runs, { finished: runs.started, running: false });
      });
    }

    send(data) {
      if (!this.streamlit || !fields(data).has(RERUN)) return super.send(data);
      const ask = () => (runs.asked++, super.send(data));
      if (runs.held) runs.held.push(ask);
      else ask();
    }
  };

  // At rest for three frames in a row, since Streamlit sends and draws a frame late.
  runs.rest = (after) =>
    new Promise((done, fail) => {
      const deadline = Date.now() + 60000;
      const check = (calm) => {
        const drawn = document.querySelector('[data-test-script-state="notRunning"]');
        const waiting = document.querySelector("[data-pending], [data-leaving]");
        const resting = drawn && !waiting && !runs.running && runs.finished === runs.asked && runs.asked > after;
        if (calm === 3) done();
        else if (Date.now() > deadline) fail(new Error(`The page did not come to rest: ${JSON.stringify(runs)}`));
        else requestAnimationFrame(() => check(resting ? calm + 1 : 0));
      };
      check(0);
    });
})();

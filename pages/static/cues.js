// Listens for changes in the room, and runs the page again when its cue differs from the server's.
(() => {
  const [RETRY_MS, CHECK_MS] = [1000, 3000];
  let [socket, page, told, behind] = [null, null, null, false];
  const asking = () => page && `${page.ticket} ${page.screen}`;

  function connect() {
    if (!page || socket) return;
    const path = document.documentElement.dataset.path.replace(/\/$/, "");
    const own = (socket = new WebSocket(`${location.protocol.replace("http", "ws")}//${location.host}${path}/_baraza/cues`));
    own.onopen = () => page && own.send(asking());
    own.onmessage = ({ data }) => {
      told = data;
      if (page && told !== page.cue) window.barazaKit.refresh();
    };
    own.onclose = () => {
      if (socket !== own) return;
      [socket, told] = [null, null];
      setTimeout(connect, RETRY_MS);
    };
  }

  // A phone that has slept may hold a line that is dead, and would not learn so for minutes.
  function reconnect() {
    const old = socket;
    [socket, told] = [null, null];
    old?.close();
    connect();
  }
  document.addEventListener("visibilitychange", () => document.hidden || reconnect());
  addEventListener("online", reconnect);

  // A run that was asked for while Streamlit's own line was down never comes.
  setInterval(() => {
    const differs = Boolean(page && told && told !== page.cue);
    if (differs && behind) window.barazaKit.refresh();
    behind = differs;
  }, CHECK_MS);

  window.barazaCues = (facts) => {
    const before = asking();
    page = facts;
    if (asking() === before) return;
    told = null;
    if (page && socket?.readyState === WebSocket.OPEN) socket.send(asking());
    else reconnect();
  };
})();

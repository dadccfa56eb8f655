// Makes the parts of figures/kit.py work. Python sends HTML; this patches it in and sends back what people do.
// Actions are numbered and sent again until Python acknowledges them, so quick ones may arrive together but none is lost.
(() => {
  const [RESEND_MS, SIDEWAYS_PX, GRID_DEBOUNCE_MS] = [2000, 8, 300];
  const FIELD = "input, textarea";
  const [hosts, arrived] = [new Map(), new Set()];
  const [beingTyped, pointedOut] = [new WeakSet(), new WeakSet()];
  let [counter, drag] = [Date.now(), null];

  // In place, so that the focus, an open row and a held thumb all stay.
  function patch(old, fresh) {
    if (old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
    if (old.dataset?.screen !== fresh.dataset?.screen) return turnTo(old, fresh);
    if (old.nodeType !== Node.ELEMENT_NODE) return void (old.data !== fresh.data && (old.data = fresh.data));
    if (old === drag?.thumb) return;
    const theirs = (name) => (name === "open" && old.className === fresh.className) || name === "aria-busy";
    for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name) && !theirs(name)) old.removeAttribute(name);
    for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value && !theirs(name)) old.setAttribute(name, value);
    const chosen = fresh.value;
    patchChildren(old, fresh);
    if (old.nodeName === "SELECT" || (old.matches(FIELD) && !beingTyped.has(old))) old.value = chosen;
  }

  // Another screen keeps nothing of the last one. It begins at its top, with the focus on its title.
  function turnTo(old, fresh) {
    old.replaceWith(fresh);
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    fresh.querySelector("h1")?.focus({ preventScroll: true });
  }

  function patchChildren(old, fresh) {
    const [olds, news] = [[...old.childNodes], [...fresh.childNodes]];
    news.forEach((node, index) => (olds[index] ? patch(olds[index], node) : old.append(node)));
    olds.slice(news.length).forEach((node) => node.remove());
  }

  function send(host) {
    host.root.dataset.pending = "";
    host.sentAt = Date.now();
    host.setStateValue("sent", { actions: host.pending, at: host.sentAt });
  }

  function act(control, ...more) {
    const host = hosts.get(control.closest("[data-kit]").dataset.kit);
    const action = JSON.parse(control.dataset.do);
    // Of one slider's moves, only the last matters.
    if (more.length) host.pending = host.pending.filter(([, ...other]) => JSON.stringify(other.slice(0, -1)) !== JSON.stringify(action));
    host.pending.push([++counter, ...action, ...more]);
    send(host);
  }

  setInterval(() => {
    for (const host of hosts.values()) {
      if (!host.root.isConnected) host.pending = [];
      else if (host.pending.length && Date.now() - host.sentAt > RESEND_MS) send(host);
    }
  }, RESEND_MS / 2);

  function refresh() {
    const header = hosts.get("header");
    header?.setStateValue("sent", { actions: header.pending, at: Date.now() });
  }

  // After a lost line the session may be a new one, which knows no control or download until the page has run again.
  new MutationObserver(([{ target }]) => target.dataset.testConnectionState === "CONNECTED" && refresh()).observe(
    document.documentElement,
    { subtree: true, attributeFilter: ["data-test-connection-state"] },
  );

  // Resolves once Python has all that is on the screen.
  async function saved() {
    const pause = (ms) => new Promise((done) => setTimeout(done, ms));
    window.barazaEditor?.commit();
    // Other runs are not waited for: people must be able to leave a slow analysis.
    const editing = document.querySelector('[class*="st-key-table-"], .st-key-card-proposal');
    await pause(editing ? GRID_DEBOUNCE_MS : 0);
    const busy = '[data-pending], [data-saved="false"]' + (editing ? ', [data-test-script-state="running"]' : "");
    for (let waited = 0; document.querySelector(busy) && waited < 20000; waited += 25) await pause(25);
  }

  const numberOf = (thumb, name) => Number(thumb.getAttribute(`aria-value${name}`));

  function place(thumb, wanted) {
    const [low, high] = [numberOf(thumb, "min"), numberOf(thumb, "max")];
    const value = Math.min(Math.max(wanted, low), high);
    thumb.textContent = value + thumb.closest(".slider").dataset.unit;
    thumb.setAttribute("aria-valuenow", value);
    thumb.setAttribute("aria-valuetext", thumb.textContent);
    thumb.style.setProperty("--at", (value - low) / (high - low));
    return value;
  }

  function slide(slider, steps) {
    const [thumb, step] = [slider.querySelector(".thumb"), Number(slider.dataset.step)];
    const before = numberOf(thumb, "now");
    const value = place(thumb, ((steps > 0 ? Math.floor : Math.ceil)(before / step) + steps) * step);
    if (value !== before) act(slider, value);
  }

  document.addEventListener("click", async (event) => {
    for (const menu of document.querySelectorAll(".menu[open]")) if (!menu.firstChild.contains(event.target)) menu.open = false;
    const sheet = event.target.closest?.("[data-kit] [data-tap]");
    if (sheet) {
      const { left, top, width, height } = sheet.getBoundingClientRect();
      return act(sheet, [(event.clientX - left) / width, (event.clientY - top) / height]);
    }
    const control = event.target.closest?.("[data-kit] button, [data-kit] a[data-do]");
    if (!control || (control.href && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    if (document.activeElement.matches("[data-kit] textarea")) document.activeElement.blur(); // Safari would not leave it
    if (control.dataset.nudge) return slide(control.closest(".slider"), Number(control.dataset.nudge));
    if ("leaves" in control.dataset) {
      document.documentElement.dataset.leaving = "";
      await saved();
      delete document.documentElement.dataset.leaving;
      const doubt = [...document.querySelectorAll(".doubt")].find((each) => !pointedOut.has(each));
      if (doubt) return void (pointedOut.add(doubt), doubt.scrollIntoView({ block: "center" }));
    }
    if (control.isConnected) act(control);
  });

  document.addEventListener("input", ({ target }) => beingTyped.add(target));
  document.addEventListener("focusout", ({ target }) => beingTyped.delete(target));

  document.addEventListener("change", async ({ target }) => {
    beingTyped.delete(target);
    if (target.matches("[data-kit] input, [data-kit] textarea")) return act(target, target.value);
    if (!target.matches("[data-kit] select")) return;
    const { value } = target;
    await saved();
    if (target.isConnected) act(target, value);
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
    if (event.key === "Enter" && !event.isComposing && event.target.matches?.("[data-kit] textarea")) {
      event.preventDefault();
      return event.target.blur();
    }
    const steps = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 5, PageDown: -5, End: 1e4, Home: -1e4 }[event.key];
    if (!steps || !event.target.matches?.(".thumb")) return;
    event.preventDefault();
    slide(event.target.closest(".slider"), steps);
  });

  // The thumb follows only a finger that has gone clearly sideways. If the browser scrolls instead, it goes back.
  document.addEventListener("pointerdown", (event) => {
    const thumb = event.isPrimary && event.target.closest?.(".thumb");
    if (!thumb || thumb.parentNode.clientWidth <= thumb.offsetWidth) return; // a track may have no room to drag in
    drag = { thumb, x: event.clientX, y: event.clientY, from: numberOf(thumb, "now") };
    thumb.setPointerCapture(event.pointerId);
  });

  document.addEventListener("pointermove", (event) => {
    if (!drag) return;
    const [{ thumb, from }, dx, dy] = [drag, event.clientX - drag.x, event.clientY - drag.y];
    if (!drag.moving && Math.hypot(dx, dy) > SIDEWAYS_PX) drag = Math.abs(dx) > 2 * Math.abs(dy) ? { ...drag, moving: true } : null;
    if (!drag?.moving) return;
    const step = Number(thumb.closest(".slider").dataset.step);
    const range = numberOf(thumb, "max") - numberOf(thumb, "min");
    place(thumb, Math.round((from + (range * dx) / (thumb.parentNode.clientWidth - thumb.offsetWidth)) / step) * step);
  });

  // Else the browser takes the end of a quick drag for a fling, and spends the next tap on stopping it.
  const claimDrag = (event) => drag?.moving && event.cancelable && event.preventDefault();

  for (const ending of ["pointerup", "pointercancel"]) {
    document.addEventListener(ending, () => {
      const { thumb, from, moving } = drag ?? {};
      drag = null;
      if (!moving) return;
      if (ending === "pointercancel") place(thumb, from);
      else if (numberOf(thumb, "now") !== from) act(thumb.closest(".slider"), numberOf(thumb, "now"));
    });
  }

  // The page keeps room for the pinned answer, however many lines that takes.
  // One that was replaced reports too, with no height.
  const pin = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.isConnected) document.documentElement.style.setProperty("--pinned", `${target.offsetHeight}px`);
      else pin.unobserve(target);
    }
  });

  function mount({ data: [data], parentElement, setStateValue }) {
    if (!hosts.has(data.key)) hosts.set(data.key, { pending: [] });
    const host = Object.assign(hosts.get(data.key), { setStateValue });
    if (host.root?.parentNode !== parentElement) {
      // While a page is drawn anew, Streamlit can hold a part in two frames, or give its frame to another part.
      parentElement.querySelector(":scope > [data-kit]")?.remove();
      host.root = parentElement.appendChild(document.createElement("div"));
      Object.assign(host, { html: null }).root.dataset.kit = data.key;
    }
    host.pending = host.pending.filter(([number]) => number > data.received);
    if (data.page) window.barazaPage(data.page);
    if (host.pending.length && host.html !== null) return; // an older answer would pull a thumb back
    delete host.root.dataset.pending;
    const fresh = Object.assign(document.createElement("template"), { innerHTML: (host.html = data.html) });
    patchChildren(host.root, fresh.content);
    for (const thumb of host.root.querySelectorAll(".thumb")) thumb.addEventListener("touchmove", claimDrag, { passive: false });
    if (host.root.querySelector(".pinned")) pin.observe(host.root.querySelector(".pinned"));
    const arriving = host.root.querySelector("[data-arrive]");
    if (arriving && !arrived.has(arriving.dataset.arrive)) arriving.scrollIntoView();
    arrived.add(arriving?.dataset.arrive);
    const part = host.root.querySelector("[data-part]");
    if (part && part.dataset.part !== host.part) part.scrollIntoView({ block: "nearest" });
    host.part = part?.dataset.part;
    const probe = host.root.querySelector("[data-webgl]");
    if (probe) act(probe, Boolean(document.createElement("canvas").getContext("webgl2")), innerWidth);
  }

  window.barazaKit = { mount, refresh, saved };
})();

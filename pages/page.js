function ({ language, path, cookies }) {
  const remember = (name, value) => {
    const secure = location.protocol === "https:" ? "; secure" : "";
    document.cookie = `baraza_${name}=${value}; path=${path}; max-age=${value ? 180 * 86400 : 0}; samesite=lax${secure}`;
  };
  document.documentElement.lang = language;
  for (const [name, value] of Object.entries(cookies)) remember(name, value);
  if (window.barazaReady) return;
  window.barazaReady = true;

  // The facilitator's private link: keep its key, and take it out of the address bar.
  const takeKey = () => {
    const key = location.hash.match(/^#key=([\w-]+)$/)?.[1];
    if (!key) return;
    remember("key", key);
    history.replaceState(null, "", location.pathname);
    location.reload();
  };
  takeKey();
  addEventListener("hashchange", takeKey);

  // Plotly takes a finger on a chart with tappable points for a drag, and then neither selects nor scrolls.
  // Kept from it, a tap arrives as a mouse click.
  const keep = (event) => event.target.closest?.(".nsewdrag") && event.stopPropagation();
  document.addEventListener("touchstart", keep, { capture: true, passive: true });

  // The map drops a tap that lasts over 250 ms, its own first hit test included, and Streamlit has no setting for it.
  // So a finger that lifts where it landed presses anew just before, which restarts the map's clock.
  let landed;
  const land = (event) => (landed = event.isPrimary && event.target.closest?.(".st-key-lakes-map canvas") && event);
  const lift = (event) => {
    const press = landed;
    if (press && 9 > Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY)) {
      press.target.dispatchEvent(new PointerEvent("pointerdown", press));
    }
    landed = null;
  };
  addEventListener("pointerdown", land, true);
  addEventListener("pointerup", lift, true);
}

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
}

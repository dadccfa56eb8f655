// Plotly takes a finger on a chart with tappable points for a drag, and then neither selects nor scrolls.
// Kept from it, a tap arrives as a mouse click.
if (!window.barazaTaps) {
  window.barazaTaps = true;
  const keep = (event) => event.target.closest?.(".nsewdrag") && event.stopPropagation();
  document.addEventListener("touchstart", keep, { capture: true, passive: true });
}

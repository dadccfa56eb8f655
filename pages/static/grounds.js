// Drawing a fishing ground. A tap adds a corner, and a finger or a mouse that is dragged adds a stretch of edge.
// Each stroke is sent as the action "stroke", with its points as shares of the map's width and height.
(() => {
  const [TAP_PX, STEP_PX] = [10, 3];
  let stroke = null;

  function add(event) {
    const last = stroke.points.at(-1);
    if (last && Math.hypot(event.clientX - last.x, event.clientY - last.y) < STEP_PX) return;
    stroke.points.push({ x: event.clientX, y: event.clientY });
    const toMap = stroke.map.getScreenCTM().inverse();
    const drawn = stroke.points.map(({ x, y }) => new DOMPoint(x, y).matrixTransform(toMap));
    stroke.map.querySelector(".tracing").setAttribute("points", drawn.map(({ x, y }) => `${x},${y}`).join(" "));
  }

  // Else the browser takes the end of a quick stroke for a fling, and spends the next tap on stopping it.
  const claimStroke = (event) => stroke && event.cancelable && event.preventDefault();

  document.addEventListener("pointerdown", (event) => {
    for (const sheet of document.querySelectorAll(".sheet")) sheet.addEventListener("touchmove", claimStroke, { passive: false });
    const map = event.isPrimary && event.button === 0 && event.target.closest?.("[data-draw]");
    if (!map) return;
    stroke = { map, points: [] };
    map.setPointerCapture(event.pointerId);
    add(event);
  });

  document.addEventListener("pointermove", (event) => stroke && event.isPrimary && add(event));
  document.addEventListener("pointercancel", () => (stroke = null));

  document.addEventListener("pointerup", (event) => {
    if (!stroke || !event.isPrimary) return;
    const { map, points } = stroke;
    stroke = null;
    const isTap = points.every(({ x, y }) => Math.hypot(x - points[0].x, y - points[0].y) < TAP_PX);
    const { left, top, width, height } = map.getBoundingClientRect();
    const shares = (isTap ? points.slice(0, 1) : points).map(({ x, y }) => [(x - left) / width, (y - top) / height]);
    // Through a button of the kit, which sends an action again until it has arrived.
    const sender = map.parentNode.querySelector("[data-strokes]");
    sender.dataset.do = JSON.stringify(["stroke", shares]);
    sender.click();
  });

  // A ground is tapped anywhere inside its outline. Its name is the button, for keyboards and screen readers too.
  document.addEventListener("click", ({ target }) => {
    const ground = target.closest?.("[data-ground]");
    ground?.closest(".grounds").querySelector(`[data-label="${ground.dataset.ground}"]`)?.click();
  });
})();

// The drawing as SVG. figures/loops/drawing.py draws the same shapes for files and reports.

const [HALF_WIDTH, HALF_HEIGHT, MARGIN, BEND] = [54, 27, 72, 0.12];
const SVG_TAGS = new Set(["svg", "g", "path", "ellipse", "circle", "rect", "text", "defs", "marker"]);
const tone = (sign) => (sign === 1 ? "up" : sign === -1 ? "down" : "unclear");

// Children that are strings become text, so nobody's words turn into markup.
function make(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (value !== undefined) node.setAttribute(key, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

function heads() {
  const shapes = {
    up: make("path", { d: "M0 0L10 5L0 10z" }),
    down: make("circle", { cx: 5, cy: 5, r: 4.5 }),
    unclear: make("rect", { x: 1, y: 1, width: 8, height: 8 }),
  };
  const size = { viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 13, markerHeight: 13, markerUnits: "userSpaceOnUse" };
  return make("defs", {}, Object.entries(shapes).map(([id, shape]) => make("marker", { id, class: id, orient: "auto", ...size }, shape)));
}

function rim(centre, towards) {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const scale = Math.max(Math.hypot(dx / (HALF_WIDTH + 3), dy / (HALF_HEIGHT + 3)), 1e-9);
  return `${centre.x + dx / scale} ${centre.y + dy / scale}`;
}

function linkPath(start, end, twoWay, middleY) {
  if (start === end) {
    const up = start.y <= middleY ? -1 : 1;
    const [edge, top, x] = [start.y + up * (HALF_HEIGHT - 1), start.y + up * (HALF_HEIGHT + 42), start.x];
    return `M${x - 14} ${edge}C${x - 34} ${top} ${x + 34} ${top} ${x + 14} ${edge + 3 * up}`;
  }
  const bend = twoWay ? BEND : 0;
  const control = { x: (start.x + end.x) / 2 + bend * (end.y - start.y), y: (start.y + end.y) / 2 + bend * (start.x - end.x) };
  return `M${rim(start, control)}Q${control.x} ${control.y} ${rim(end, control)}`;
}

function labelLines(label) {
  const lines = label.match(/\S.{0,12}(?=\s|$)|\S{1,13}/gu) ?? [];
  return lines.length > 3 ? [lines[0], lines[1], lines[2] + "…"] : lines;
}

function variableShape(variable, label, mark, classes) {
  const lines = labelLines(label);
  const size = lines.length < 3 ? 17 : 13;
  const described = { role: "button", tabindex: 0, "aria-label": mark ? `${label}: ${mark.words}` : label };
  return make(
    "g",
    { class: `variable ${classes} ${mark?.tone ?? ""}`, "data-name": variable.name, "data-focus": `part ${variable.name}`, transform: `translate(${variable.x} ${variable.y})`, ...described },
    make("ellipse", { rx: HALF_WIDTH, ry: HALF_HEIGHT, class: mark?.pushed ? "pushed" : undefined }),
    lines.map((line, k) => make("text", { y: size * (k - lines.length / 2 + 0.82), "font-size": size }, line)),
    mark && make("g", { class: "mark", transform: "translate(44 -30)" }, make("rect", { x: -27, y: -11, width: 54, height: 22, rx: 11 }), make("text", { y: 5 }, mark.badge)),
  );
}

function frameOf(drawing) {
  const shown = drawing.variables.filter((variable) => !variable.hidden);
  const span = (axis, least) => {
    const values = shown.length ? shown.map((variable) => variable[axis]) : [0];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const size = Math.max(high - low + 2 * MARGIN + (axis === "x" ? 10 : -10), least);
    return [(low + high - size) / 2, size];
  };
  const [[x, width], [y, height]] = [span("x", 460), span("y", 380)];
  return [x, y, width, height];
}

function shapes(drawing, selection, labelOf, marks) {
  const at = new Map(drawing.variables.filter((variable) => !variable.hidden).map((variable) => [variable.name, variable]));
  const middleY = [...at.values()].reduce((sum, variable) => sum + variable.y / at.size, 0);
  const isLit = ({ cause, effect }) =>
    selection?.name ? [cause, effect].includes(selection.name) : cause === selection?.cause && effect === selection.effect;
  const lit = new Set(drawing.links.filter(isLit).flatMap((link) => [link.cause, link.effect]));
  const links = drawing.links.flatMap((link, index) => {
    if (!at.has(link.cause) || !at.has(link.effect)) return [];
    const d = linkPath(at.get(link.cause), at.get(link.effect), linkOf(drawing, link.effect, link.cause), middleY);
    const classes = `link ${tone(link.sign)} ${link.uncertain ? "uncertain" : ""} ${isLit(link) ? "lit" : selection ? "dim" : ""}`;
    return make("g", { class: classes, "data-link": index }, make("path", { d, class: "reach" }), make("path", { d, "marker-end": `url(#${tone(link.sign)})` }));
  });
  const state = (name) => (name === selection?.name ? "chosen" : selection && !lit.has(name) ? "faded" : "");
  return [heads(), ...links, ...[...at.values()].map((each) => variableShape(each, labelOf(each.name), marks.get(each.name), state(each.name)))];
}

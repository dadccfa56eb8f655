// The drawing as SVG. SHAPES is figures/loops/shapes.json, from which files and reports are drawn too.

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
  const marker = ([id, d]) => make("marker", { id, class: id, ...SHAPES.marker }, make("path", { d }));
  return make("defs", {}, Object.entries(SHAPES.heads).map(marker));
}

function rim(centre, towards) {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const scale = Math.max(Math.hypot(dx / (SHAPES.part.rx + SHAPES.gap), dy / (SHAPES.part.ry + SHAPES.gap)), 1e-9);
  return `${centre.x + dx / scale} ${centre.y + dy / scale}`;
}

function linkPath(start, end, twoWay, middleY) {
  if (start === end) {
    const [first, ...rest] = SHAPES.selfLink.map(([x, y]) => `${start.x + x} ${start.y + (start.y <= middleY ? -y : y)}`);
    return `M${first}C${rest.join(" ")}`;
  }
  const bend = twoWay ? SHAPES.bend : 0;
  const control = { x: (start.x + end.x) / 2 + bend * (end.y - start.y), y: (start.y + end.y) / 2 + bend * (start.x - end.x) };
  return `M${rim(start, control)}Q${control.x} ${control.y} ${rim(end, control)}`;
}

const [FINGER_PX, SMALLEST_LABEL_PX] = [45, 12];
const LEAST_SCALE = (SMALLEST_LABEL_PX + 0.05) / Math.min(...SHAPES.labelLayouts.map(({ size }) => size));

function labelShapes(label) {
  const [all, most] = [label.match(new RegExp(SHAPES.labelLine, "gu")) ?? [""], SHAPES.labelLayouts.length];
  const lines = all.length > most ? [...all.slice(0, most - 1), all[most - 1] + "…"] : all;
  const { size, baselines } = SHAPES.labelLayouts[lines.length - 1];
  return lines.map((line, k) => make("text", { y: baselines[k], "font-size": size }, line));
}

function variableShape(variable, label, mark, classes, scale) {
  const reach = FINGER_PX / scale;
  const described = { role: "button", tabindex: 0, "aria-label": mark ? `${label}: ${mark.words}` : label };
  return make(
    "g",
    { class: `variable ${classes} ${mark?.tone ?? ""}`, "data-name": variable.name, "data-focus": `part ${variable.name}`, transform: `translate(${variable.x} ${variable.y})`, ...described },
    make("rect", { class: "reach", x: -reach / 2, y: -reach / 2, width: reach, height: reach }),
    make("ellipse", { ...SHAPES.part, class: mark?.pushed ? "pushed" : undefined }),
    labelShapes(label),
    mark && make("g", { class: "mark" }, make("rect", SHAPES.badge), make("text", SHAPES.badgeText, mark.badge)),
  );
}

function frameOf(drawing) {
  const shown = drawing.variables.filter((variable) => !variable.hidden);
  const span = (axis, least) => {
    const values = shown.length ? shown.map((variable) => variable[axis]) : [0];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const size = Math.max(high - low + 2 * SHAPES.margin, least);
    return [(low + high - size) / 2, size];
  };
  const [[x, width], [y, height]] = [span("x", 410), span("y", 380)];
  return [x, y, width, height];
}

// The word that is nearest to a link's strength.
const gradeOf = ({ strength }) => (typeof strength !== "number" ? strength : strength <= 0.375 ? "weak" : strength <= 0.75 ? "middling" : "strong");

// Without a selection, `front` has the links to show in front: the pushed part's paths, or one loop.
function shapes(drawing, selection, labelOf, marks, scale, front) {
  const at = new Map(drawing.variables.filter((variable) => !variable.hidden).map((variable) => [variable.name, variable]));
  const middleY = [...at.values()].reduce((sum, variable) => sum + variable.y / at.size, 0);
  const isLit = ({ cause, effect }) =>
    !selection
      ? front.has(JSON.stringify([cause, effect]))
      : selection.name ? [cause, effect].includes(selection.name) : cause === selection?.cause && effect === selection.effect;
  const lit = new Set(drawing.links.filter(isLit).flatMap((link) => [link.cause, link.effect]));
  const links = drawing.links.flatMap((link, index) => {
    if (!at.has(link.cause) || !at.has(link.effect)) return [];
    const d = linkPath(at.get(link.cause), at.get(link.effect), linkOf(drawing, link.effect, link.cause), middleY);
    const classes = `link ${tone(link.sign)} ${isLit(link) ? "lit" : selection || front.size ? "dim" : ""}`;
    return make("g", { class: classes, "data-link": index }, make("path", { d, class: "reach" }), make("path", { d, "stroke-width": SHAPES.widths[gradeOf(link) ?? "none"], "stroke-dasharray": link.uncertain ? SHAPES.dashes : undefined, "marker-end": `url(#${tone(link.sign)})` }));
  });
  const state = (name) => (name === selection?.name ? "chosen" : (selection || front.size) && !lit.has(name) ? "faded" : "");
  return [heads(), ...links, ...[...at.values()].map((each) => variableShape(each, labelOf(each.name), marks.get(each.name), state(each.name), scale))];
}

// Changes to a drawing, made in place on a copy.

const variableOf = (drawing, name) => drawing.variables.find((variable) => variable.name === name);
const linkOf = (drawing, cause, effect) => drawing.links.find((link) => link.cause === cause && link.effect === effect);
const identityOf = (variable) => variable.first_name ?? variable.name;
const spellingKey = (text) => text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f\u200e\s]/g, "");

// A merged link's count, such as 3/3, is for the sign that it had. So it says which, before that sign changes.
const withSignedCount = ({ note, sign }) => (/^\d+\/\d+(; |$)/.test(note) ? { 1: "+", "-1": "−", null: "?" }[sign] + note : note);

// A sign of 0 removes the link, and null is unknown.
function setSign(drawing, cause, effect, sign) {
  const link = linkOf(drawing, cause, effect);
  if (sign === 0) drawing.links = drawing.links.filter((other) => other !== link);
  else if (link) Object.assign(link, { sign, note: link.sign === sign ? link.note : withSignedCount(link) });
  else drawing.links.push({ cause, effect, sign, uncertain: false, note: "" });
}

function setStrength(drawing, { cause, effect }, strength) {
  const link = linkOf(drawing, cause, effect) ?? {};
  if (strength) link.strength = strength;
  else delete link.strength;
}

function connect(drawing, tool, from, to) {
  setSign(drawing, from, to, tool === "raises" ? 1 : -1);
  if (tool === "eats") setSign(drawing, to, from, 1);
}

// A new part may take the name that a renamed part once had. It is still another part.
function ownIdentity(drawing, name) {
  const taken = drawing.variables.map(identityOf);
  if (!taken.includes(name)) return {};
  let number = 2;
  const numbered = () => `${[...name].slice(0, 20).join("")} (${number})`;
  while (taken.includes(numbered())) number++;
  return { first_name: numbered() };
}

function addVariable(drawing, name) {
  const mean = (axis) => drawing.variables.reduce((sum, each) => sum + each[axis] / drawing.variables.length, 0);
  const [middleX, middleY] = [mean("x"), mean("y")];
  for (let step = 0; ; step++) {
    const x = Math.round(middleX + 30 * Math.sqrt(step) * Math.cos(2.4 * step));
    const y = Math.round(middleY + 24 * Math.sqrt(step) * Math.sin(2.4 * step));
    if (drawing.variables.every((other) => Math.hypot(other.x - x, other.y - y) > 165)) {
      drawing.variables.push({ name, label: "", x, y, hidden: false, ...ownIdentity(drawing, name) });
      return setSign(drawing, name, name, null);
    }
  }
}

function mapFixes(drawing, change) {
  for (const measure of drawing.measures) measure.fixes = Object.fromEntries(Object.entries(measure.fixes).flatMap(change));
}

// Shown at once. The engine then finds the rename by the part's identity, and carries it into all else.
function renameVariable(drawing, before, after) {
  const renamed = (name) => (name === before ? after : name);
  const variable = variableOf(drawing, before);
  Object.assign(variable, { first_name: identityOf(variable), name: after, label: "" });
  if (variable.first_name === after) delete variable.first_name;
  for (const link of drawing.links) Object.assign(link, { cause: renamed(link.cause), effect: renamed(link.effect) });
  mapFixes(drawing, ([name, sign]) => [[renamed(name), sign]]);
}

// Its links go to the other part, unless that has them already.
function joinVariables(drawing, name, into) {
  for (const link of [...drawing.links]) {
    const [cause, effect] = [link.cause, link.effect].map((end) => (end === name ? into : end));
    if (cause !== effect && !linkOf(drawing, cause, effect)) Object.assign(link, { cause, effect });
  }
  removeVariable(drawing, name);
}

function removeVariable(drawing, name) {
  drawing.variables = drawing.variables.filter((variable) => variable.name !== name);
  drawing.links = drawing.links.filter((link) => link.cause !== name && link.effect !== name);
  mapFixes(drawing, (fix) => (fix[0] === name ? [] : [fix]));
}

// The same for equal drawings, whatever the order of their keys.
const fingerprint = (drawing) =>
  JSON.stringify(drawing, (_, value) =>
    value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value,
  );

// Builds a map without drawing: “More [rain] means [less] [fishing]”. A name that is new becomes a part.

class SentenceForm {
  constructor(editor) {
    this.editor = editor;
    this.known = make("datalist", { id: "parts" });
    [this.cause, this.effect] = ["cause", "effect"].map((end) => make("input", { list: "parts", required: "", autocomplete: "off", "data-focus": end }));
    this.way = make("select", { "data-focus": "way" }, make("option", { value: 1 }), make("option", { value: -1 }));
    [this.opening, this.adder] = [make("span"), make("button", { type: "submit" })];
    const onsubmit = (event) => (event.preventDefault(), this.add());
    this.form = make("form", { class: "row sentence", onsubmit }, this.opening, this.cause, this.way, this.effect, this.adder, this.known);
  }

  draw() {
    const { texts, drawing, labelOf, limits } = this.editor;
    [this.opening.textContent, this.adder.textContent] = [texts.more, texts.addSentence];
    for (const name of ["cause", "way", "effect"]) this[name].setAttribute("aria-label", texts[name]);
    [this.way.options[0].text, this.way.options[1].text] = [texts.meansMore, texts.meansLess];
    for (const end of ["cause", "effect"]) Object.assign(this[end], { placeholder: texts[end], maxLength: limits.name });
    const labels = drawing.variables.map(({ name }) => labelOf(name));
    if (labels.join("\n") !== this.listed) this.known.replaceChildren(...labels.map((value) => make("option", { value })));
    this.listed = labels.join("\n");
  }

  add() {
    const { editor } = this;
    const typed = [this.cause, this.effect].map((input) => input.value.trim().replace(/\s+/g, " "));
    if (!typed.every(Boolean)) return;
    const [known, sign] = [typed.map((text) => editor.find(text)), Number(this.way.value)];
    if (editor.drawing.variables.length + known.filter((name) => !name).length > editor.limits.variables) return editor.tell(editor.texts.full);
    const reversed = linkOf(editor.drawing, ...known)?.sign === -sign;
    this.cause.value = this.effect.value = "";
    editor.edit((drawing) => {
      const [cause, effect] = typed.map((text) => editor.find(text, drawing) ?? (addVariable(drawing, text), text));
      setSign(drawing, cause, effect, sign);
    });
    if (editor.awaited) this.unconfirmed = { typed, sign };
    if (reversed) editor.tell(editor.texts.reversed);
  }

  // A sentence that did not arrive goes back into the form, unless a new one is being typed.
  giveBack() {
    if (!this.unconfirmed || this.cause.value || this.effect.value) return;
    [this.cause.value, this.effect.value] = this.unconfirmed.typed;
    this.way.value = this.unconfirmed.sign;
  }
}

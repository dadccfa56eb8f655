"""Shrinks the wall's result until all of it is in sight, since nobody can scroll a projector."""

import streamlit as st

# The `.outcome` has a fixed height, so what does not fit spills into a further column.
SCRIPT = """
const LARGEST = 1.25, SMALLEST = 0.3, STEP = 0.025;  // times the wall's own type

function fit() {
  const outcome = document.querySelector(".wall .outcome");
  if (!outcome) return;
  for (let scale = LARGEST; scale > SMALLEST; scale -= STEP) {
    document.documentElement.style.setProperty("--fitted", scale);
    const fits = outcome.scrollWidth <= outcome.clientWidth && outcome.scrollHeight <= outcome.clientHeight;
    if (fits) return;
  }
}

export default () => {
  const changes = new MutationObserver(fit);
  changes.observe(document.body, { childList: true, characterData: true, subtree: true });
  window.addEventListener("resize", fit);
  fit();
  return () => {
    changes.disconnect();
    window.removeEventListener("resize", fit);
  };
};
"""
_component = st.components.v2.component("baraza_fitting", js=SCRIPT, isolate_styles=False)


def keep_in_sight() -> None:
    _component(key="fitting")

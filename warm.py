"""Compile every kernel, or load it from its cache, so that no first click waits for that."""

from baraza.engine import gear, lakes, loops


def warm() -> None:
    lakes.evaluate(lakes.jurua(), lakes.Scenario())
    gear.simulate(gear.chwaka())
    gear.ensemble(gear.chwaka(), gear.Scenario(), 1)
    loops.states(loops.choapa())
    loops.predict(loops.choapa(), 1)
    loops.diagnose(loops.Digraph(name="One part", variables=[loops.Variable(name="A")]))


if __name__ == "__main__":
    warm()

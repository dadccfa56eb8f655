"""Ask whether names that look alike are one name, and keep the answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from baraza.figures import kit
from baraza.language import _
from baraza.pages import live


@dataclass
class Spellings:
    """What people have said about the names of a file. Each page keeps a subclass of its own, through `kept`."""

    joined: dict[str, str] = field(default_factory=dict)  # for a spelling, the name that it means
    apart: set[str] = field(default_factory=set)  # the names that mean no other

    def answer(self, name: str, meant: str) -> None:
        """Take `name` as a spelling of `meant`. If the two are equal, it is a name of its own."""
        if name == meant:
            self.apart.add(name)
            return
        for spelling, earlier_meaning in self.joined.items():
            if earlier_meaning == name:
                self.joined[spelling] = meant
        self.joined[name] = meant

    def forget(self) -> None:
        """Drop all answers, so that the questions are asked again."""
        self.joined.clear()
        self.apart.clear()

    def ask(self, key: str, lookalikes: Mapping[str, str]) -> None:
        """Ask about the pairs that have no answer yet. `lookalikes` gives the name that each spelling may mean."""
        answered = self.apart | self.joined.keys()
        open_pairs = [(name, meant) for name, meant in lookalikes.items() if name not in answered]
        if open_pairs:
            live.show(key, kit.twins(open_pairs), {"same": self.answer})

    def offer_to_forget(self, key: str) -> None:
        """Show a button that takes the answers back, if there are any."""
        if self.joined or self.apart:
            button = kit.button(_("Ask about the names again"), ["forget"], kind="quiet after")
            live.show(key, button, {"forget": self.forget})

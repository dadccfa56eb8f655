"""Line drawings of gears and animals, and a first guess at which fits a name."""

import json
import re
from functools import lru_cache

from baraza.engine.files import DATA
from baraza.engine.names import unaccented
from baraza.language import _

# Each is one path on a square of 48.
PATHS = json.loads((DATA / "pictures" / "lines.json").read_bytes())
# The beginnings of words, in our four languages and in Latin. The first picture that fits is taken.
GEARS = {
    "trawl": "trawl|dredg|arrasto|arrastre|draga",
    "dragnet": "drag|seine|purse|cerco|chinchorro|juya|kokoro",
    "longline": "long ?line|espinhel|palangre|kaputi",
    "floatnet": "float|drift|deriva",
    "trap": "trap|pot|creel|covo|armadilha|nasa|trampa|dema|lema|mi?tego|mi?gono",
    "line": "hand ?line|line|hook|troll|angl|linha|anzol|linea|anzuelo|mshipi|ndoana",
    "spear": "spear|harpoon|div|arpao|arpon|mergulh|buceo|mkuki|mchokoo",
    "fence": "fence|weir|corral|curral|uzio|wando",
    "net": "gill|net|rede|red\\b|malhadeira|tarrafa|atarraya|nyavu|jarife|makila",
    "basket": "glean|gather|collect|coleta|marisc|miguu",
}
LIVING = {
    "people": "fishers|fishermen|fishery|people|human|pescador|wavuvi|watu",
    "cucumber": "sea cucumber|holothur|pepino|jongoo|majongoo",
    "octopus": "octop|polvo|pulpo|pweza",
    "squid": "squid|cephalop|cuttle|lula|calamar|ngisi",
    "crab": "crab|lobster|carangue|cangrejo|lagosta|langosta|kaa\\b",
    "shrimp": "shrimp|prawn|krill|camar|kamba\\b",
    "shell": "gastrop|bivalv|shell|mussel|clam|oyster|mollus|molusc|snail|ostra|chaza|kome",
    "shark": "shark|rays?\\b|skate|tubarao|tiburon|papa\\b",
    "turtle": "turtle|tartaruga|tortuga|kasa\\b",
    "whale": "whale|dolphin|seals?\\b|baleia|ballena|boto|delfin|pomboo",
    "bird": "bird|seabird|waterbird|aves?\\b|ndege",
    "plant": "alga|seaweed|macroalga|phyto|seagrass|plant|kelp|mangrove|fitopl|mwani",
    "shoal": "pelagic|shoal|sardin|anchov|herring|zooplanktiv|dagaa",
    "fish": "fish|\\w+fish|grouper|peixe|pez\\b|peces|samaki|pirarucu|arapaima",
    "water": "water|rain|flow|river|flood|agua|chuva|lluvia|rio\\b|maji|mvua|mto\\b",
}


@lru_cache(maxsize=2048)
def guess(name: str, otherwise: str) -> str:
    """The key of the picture that fits a name: among gears if `otherwise` is the boat, else among living things."""
    beginnings = GEARS if otherwise == "boat" else LIVING
    plain_name = unaccented(name)
    for key, pattern in beginnings.items():
        if re.search(rf"\b({pattern})", plain_name):
            return key
    return otherwise


def picture_html(key: str) -> str:
    return f'<svg class="icon" viewBox="0 0 48 48" aria-hidden="true"><path d="{PATHS[key]}"/></svg>'


def gear_pictures() -> dict[str, str]:
    """Return the label of each drawing of a gear, by its key."""
    return {
        "boat": _("Boat"),
        "trawl": _("Trawl"),
        "dragnet": _("Seine"),
        "net": _("Net"),
        "floatnet": _("Floating net"),
        "trap": _("Trap"),
        "line": _("Hook and line"),
        "longline": _("Longline"),
        "spear": _("Spear"),
        "fence": _("Fence"),
        "basket": _("Basket"),
    }


def living_pictures() -> dict[str, str]:
    """Return the label of each drawing of an animal or plant, by its key."""
    return {
        "fish": _("Fish"),
        "shoal": _("Shoal"),
        "shark": _("Shark"),
        "octopus": _("Octopus"),
        "squid": _("Squid"),
        "crab": _("Crab"),
        "shrimp": _("Shrimp"),
        "shell": _("Shell"),
        "cucumber": _("Sea cucumber"),
        "turtle": _("Turtle"),
        "whale": _("Whale"),
        "bird": _("Bird"),
        "plant": _("Plant"),
    }

"""Baraza: try fishery management choices together before living with them.

The public Python interface is what `baraza.engine.lakes`, `baraza.engine.gear`,
`baraza.engine.loops`, `baraza.engine.files` and `baraza.engine.errors` list in `__all__`.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]

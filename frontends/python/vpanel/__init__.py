"""A display module that you can run. The manual's page on Python has examples."""
from ._library import Error, library, strings
from .diagnostic import Diagnostic
from .imports import install_standins
from .panel import Panel, replay
from .standins.wiring import Stopped

__all__ = ["Diagnostic", "Error", "Panel", "Stopped", "install_standins", "panels", "replay"]
__version__: str = library.vp_version().decode()


def panels() -> list[str]:
    """The names of the built-in modules."""
    return strings(library.vp_panel_name)

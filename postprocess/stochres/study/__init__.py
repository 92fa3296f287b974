"""Studies that are written and run in Python."""

from .running import run
from .writing import save_deck

__all__ = ["run", "save_deck"]

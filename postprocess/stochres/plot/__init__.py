"""The natural picture of a result."""

from .picture import draw

__all__ = ["draw"]

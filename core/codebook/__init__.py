"""OFDM codebooks: all the sequences of a space, or those under a PMEPR cap."""

from golaysets.core.codebook.codebook import Codebook

__all__ = ["Codebook"]

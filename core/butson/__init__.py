"""Butson Hadamard matrices up to D1·P1·H·P2·D2."""

"""Butson Hadamard matrices up to H = D1·P1·H'·P2·D2: classes, equivalences and members."""

from golaysets.core.butson.classes import MatrixClass, butson_classes, class_numbers, dephased_total
from golaysets.core.butson.least import automorphism_count, dephased_count, least_matrix
from golaysets.core.butson.limits import can_classify
from golaysets.core.butson.members import dephased_matrices, shapes
from golaysets.core.butson.witness import Equivalence, equivalence

__all__ = [
    "Equivalence",
    "MatrixClass",
    "automorphism_count",
    "butson_classes",
    "can_classify",
    "class_numbers",
    "dephased_count",
    "dephased_matrices",
    "dephased_total",
    "equivalence",
    "least_matrix",
    "shapes",
]

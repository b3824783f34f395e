"""A block's checksum is a sum over its rows, so rows can be added in any order.

It covers each row's label and all of its kind that no command ever changes. It is part of the
catalog format, and guards against accidents, not against forgers.
"""

import hashlib
import json

import numpy as np

from golaysets.core.scopes.batch import Batch
from golaysets.core.support.arrays import Array, scrambled

MODULUS = 2**62  # two of these add up within SQLite's integers


def row_words(batch: Batch) -> Array:
    of_kinds = np.array([_digest(kind.built_in()) for kind in batch.kinds], np.uint64)
    of_prefixes = np.array([_digest(prefix) for prefix in batch.prefixes], np.uint64)
    return scrambled(
        batch.tails.astype(np.uint64) + of_kinds[batch.kind_of] + of_prefixes[batch.prefix_of]
    )


def checksum(words: Array) -> int:
    return int(words.sum()) % MODULUS


def _digest(value: object) -> int:
    return int.from_bytes(hashlib.blake2b(json.dumps(value).encode(), digest_size=8).digest())

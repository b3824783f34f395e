"""How much the reader takes."""

from golaysets.core.support.errors import TooLargeError

MAX_BYTES = 256 * 2**20
MAX_LENGTH = 2**20
MAX_Q = 1024
MAX_ENTRIES = 2**26
MAX_SEQUENCES = 2**22
MAX_LINES = 2**23
MAX_DEPTH = 12


def check_limit(what: str, count: int, most: int) -> None:
    if count > most:
        raise TooLargeError(f"{what} is past the limit of {most:,}")


def check_bytes(what: str, count: int) -> None:
    if count > MAX_BYTES:
        raise TooLargeError(f"{what} is past the limit of {MAX_BYTES // 2**20:,} MB")


class Budget:
    """The running totals of one file."""

    def __init__(self) -> None:
        self.sequences = self.entries = 0

    def spend(self, sequences: int, length: int) -> None:
        self.sequences += sequences
        self.entries += sequences * length
        check_limit("the length", length, MAX_LENGTH)
        check_limit("the number of entries", self.entries, MAX_ENTRIES)
        check_limit("the number of sequences", self.sequences, MAX_SEQUENCES)

from .core.errors import GolaysetsError as GolaysetsError

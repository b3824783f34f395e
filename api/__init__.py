"""Golay complementary sets from Butson Hadamard matrices: search, catalog and query.

The public API is the list in `__init__.pyi`. Each name loads on first use, which keeps
`golaysets --help` and the worker processes light.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""The per-user folder for what is slow to make and safe to lose."""

import functools
import os
import tempfile
from pathlib import Path


@functools.cache
def cache_folder() -> Path:
    """Return $GOLAYSETS_CACHE or the user's cache folder; failing those, a temporary one."""
    import platformdirs

    folder = Path(os.environ.get("GOLAYSETS_CACHE") or platformdirs.user_cache_dir("golaysets"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="golaysets-"))
        os.environ["GOLAYSETS_CACHE"] = str(folder)  # so that workers share it
    return folder

"""Gathers the top-level folders into one package, with `api/` as its root."""

from setuptools import find_packages, setup

folders = [name for name in find_packages() if name.partition(".")[0] != "api"]
rooms = {f"golaysets.{name}": name for name in folders if "." not in name}
setup(
    packages=["golaysets", *(f"golaysets.{name}" for name in folders)],
    package_dir={"golaysets": "api", **rooms},
)

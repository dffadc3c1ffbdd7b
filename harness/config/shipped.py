"""The configs and examples that come with the package."""

import re
from difflib import get_close_matches
from pathlib import Path

from hybridbench.harness.common.files import write_atomically
from hybridbench.solvers.core.errors import InputError

SHIPPED = Path(__file__).parents[2] / "configs"


def shipped_config(config: str, complaint: str) -> Path:
    shipped = {path.stem: path for path in sorted(SHIPPED.rglob("*.yaml"))}
    name = config.removeprefix("examples/").removesuffix(".yaml")
    if name in shipped:
        return shipped[name]
    hint = "".join(f" Did you mean {near}?" for near in get_close_matches(name, shipped, n=1))
    raise InputError(f"{config}: {complaint}.{hint} The shipped ones are {', '.join(shipped)}.")


def copy_config(name: str, folder: Path) -> list[Path]:
    """Also copies the files that the config names, and its schema. It overwrites nothing."""
    config = shipped_config(name, "there is no shipped config of this name")
    text = config.read_text(encoding="utf-8").replace("$schema=../", "$schema=")
    copies = {folder / config.name: text.encode()}
    for word in re.findall(r"[\w/*-]+\.\w+", re.sub(r"#.*", "", text)):
        for path in config.parent.glob(word):
            copies[folder / path.relative_to(config.parent)] = path.read_bytes()
    for path, content in copies.items():
        if path.exists() and path.read_bytes() != content:
            raise InputError(
                f"{path} exists and differs, so nothing was copied: name another folder"
            )
    if not (folder / "schema.json").exists():
        copies[folder / "schema.json"] = (SHIPPED / "schema.json").read_bytes()
    for path, content in copies.items():
        write_atomically(path, content)
    return list(copies)

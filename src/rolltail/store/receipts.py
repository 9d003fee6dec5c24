"""Records that vouch for derived files: that they are whole, and what they were made from."""

from collections.abc import Iterable
from pathlib import Path
from typing import Self

from rolltail.store.records import Record


class Receipt(Record):
    KIND = "receipt"

    made_from: str
    """A digest of the inputs."""
    sizes: dict[str, int]

    @classmethod
    def if_valid(cls, path: Path, made_from: str, folder: Path) -> Self | None:
        """The receipt, if it is of these inputs and its files in `folder` are still whole.

        Times play no part, since copying a campaign changes them.
        """
        receipt = cls.read(path)
        if receipt is None or receipt.made_from != made_from:
            return None
        whole = all(
            (folder / name).is_file() and (folder / name).stat().st_size == size
            for name, size in receipt.sizes.items()
        )
        return receipt if whole else None


def sizes_of(files: Iterable[Path]) -> dict[str, int]:
    return {file.name: file.stat().st_size for file in files}

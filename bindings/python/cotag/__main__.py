"""The `cotag` command: the process becomes the program that lies beside the library."""

import os
import sys

from ._library import library_path


def main() -> None:
    """Never returns."""
    program = library_path().parent.parent / "bin" / "cotag"
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()

"""Reruns the tables of the four papers. Name some, as in `papers.py clark wang`, to run only those."""

import importlib
import sys
from pathlib import Path


def main() -> None:
    for path in sorted(Path(__file__).parent.glob("paper_*.py")):
        if sys.argv[1:] and path.stem.removeprefix("paper_") not in sys.argv[1:]:
            continue
        module = importlib.import_module(path.stem)
        print(f"## {(module.__doc__ or path.stem).splitlines()[0]}\n", flush=True)
        for table in module.tables():
            print(table, flush=True)


if __name__ == "__main__":
    main()

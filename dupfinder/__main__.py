import os
import sys


def is_current(folder: str) -> bool:
    try:
        return folder == os.getcwd()  # `samefile` is true of any two folders on some shares
    except OSError:  # it has been removed
        return False


if __name__ == "__main__":
    # `python -m` imports from the current folder first, which may be a folder of downloads.
    checkout = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    if not sys.flags.safe_path and sys.path[0] != checkout and is_current(sys.path[0]):
        del sys.path[0]
    from dupfinder.cli import main

    sys.exit(main())

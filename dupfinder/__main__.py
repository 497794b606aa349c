import os
import sys

if __name__ == "__main__":
    # `python -m` imports from the current folder first, which may be a folder of downloads.
    checkout = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    if (
        os.path.isdir(sys.path[0])
        and os.path.samefile(sys.path[0], os.curdir)
        and sys.path[0] != checkout
    ):
        del sys.path[0]
    from dupfinder.cli import main

    sys.exit(main())

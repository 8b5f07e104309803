import os
import sys

if __name__ == "__main__":
    if sys.path[0] == os.getcwd():  # `python -m` put it first, where a user's `random.py` would hide Python's
        del sys.path[0]
    from verify.cli import main

    main()

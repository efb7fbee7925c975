"""`python tools/bench` runs this file outside its package, which must first be made importable."""

import os
import sys

if __name__ == "__main__":
    here = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [os.path.dirname(here), *(p for p in sys.path if os.path.abspath(p) != here)]
    from bench.command import main

    sys.exit(main())

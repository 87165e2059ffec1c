import sys

from lcpsolve.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

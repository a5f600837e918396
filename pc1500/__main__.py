"""`python -m pc1500` is the `pc1500` command."""

import sys

from pc1500.cli import main

sys.exit(main())

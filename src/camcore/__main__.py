"""Runs the command line as ``python -m camcore``."""

from camcore.cli import main

main()

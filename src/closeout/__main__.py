"""Lets `python -m closeout` stand for the `closeout` command."""

from closeout.cli.app import main

if __name__ == "__main__":
    main()

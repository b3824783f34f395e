"""`python -m golaysets` is the `golaysets` command."""

from golaysets.cli.main import main

if __name__ == "__main__":
    main()

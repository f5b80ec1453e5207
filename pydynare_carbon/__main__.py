"""`python -m pydynare_carbon`."""

from .cli import main

main()

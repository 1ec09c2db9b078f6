"""One module for each command, holding `command` and the `PANEL` of the help it goes in."""

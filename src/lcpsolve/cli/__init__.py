"""The command line, a file for each command. Nothing else in the package prints."""

"""Changes to users' files that keep their comments and layout, and land whole or not at all."""

JOURNAL = ".closeout-journal"
"""In a project's root while a change to several files is being written."""

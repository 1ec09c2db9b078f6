"""The review site: one HTML file that needs no server, no network and no other file."""

from closeout.documents.site.page import write_site

__all__ = ["write_site"]

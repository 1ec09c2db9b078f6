"""From a table of text to records: columns, cells, IDs, links, and the merge with what is there."""

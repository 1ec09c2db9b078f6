"""How records relate: the graph, the checks on it, fingerprints and comparisons."""

"""ReqIF, the OMG's format for exchanging requirements between tools."""

# Satellite and payload requirements that the thesis cites. Their text is not published.
requirements:
  - {id: R-CAM-010, external: true}
  - {id: R-CDP-010, external: true}
  - {id: R-CDP-020, external: true}
  - {id: R-CDP-021, external: true}
  - {id: R-CDP-050, external: true}
  - {id: R-CDP-060, external: true}
  - {id: R-CDP-070, external: true}
  - {id: R-CDP-120, external: true}
  - {id: R-ENV-010, external: true}
  - {id: R-ENV-011, external: true}
  - {id: R-ENV-020, external: true}
  - {id: R-FUN-030, external: true}
  - {id: R-PHY-020, external: true}
  # Only the test plan cites these two.
  - {id: R-DES-020, external: true}
  - {id: R-SS-010, external: true}

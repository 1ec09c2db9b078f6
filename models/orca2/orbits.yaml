# The paper says only that the orbit is a geostationary transfer orbit. This is a usual one from
# Cape Canaveral; a value with no basis counts as assumed.
orbits:
  transfer:
    description: A standard transfer orbit, with deployment at perigee.
    epoch: 2025-03-20T12:00:00Z
    perigee_altitude: 250 km
    apogee_altitude: 35786 km
    inclination: 27 deg
    raan: 90 deg
    argument_of_perigee: 180 deg

parameters:
  iridium_altitude:
    value: 780 km
    basis: assumed
    source: The constellation's usual figure; the paper gives none

# The thesis gives no figures for the tether, its motor or the tracking of the orbit.
parameters:
  first_tether_length: {value: 11 m, basis: design, source: The bound of R-AOCS-301}
  least_tether_tension: {value: 3 mN, basis: design, source: The lower bound of R-AOCS-401}
  motor_dipole:
    value: 0.05 A m^2
    uncertainty: 0.025 A m^2
    basis: assumed
    source: A small stepper motor with no magnetic shield
  tracked_altitude_scatter:
    value: 0.5 km
    basis: assumed
    source: Public element sets of a small satellite
    description: The standard deviation of the mean altitude that one element set gives.

tethers:
  plasma_brake:
    spacecraft: estcube2
    spin_axis: +x
    root_radius: 0.17 m
    end_mass: 2 gram
    linear_density: 0.03 gram/m
    length: first_tether_length
    least_tension: least_tether_tension

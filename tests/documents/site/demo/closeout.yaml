# A made-up mission that holds every verdict and every close-out state.
format: 1
missions:
  demo: {title: Demo satellite}

format: 1
missions:
  demo: {title: Frozen fixture}

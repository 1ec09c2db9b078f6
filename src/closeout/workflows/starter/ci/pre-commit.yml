# Turn this on with `pre-commit install`. It uses the closeout that is on your path.
repos:
  - repo: local
    hooks:
      - id: closeout-check
        name: closeout check
        entry: closeout check
        language: system
        files: \.(ya?ml|feature)$
        pass_filenames: false

name: closeout

on:
  pull_request:
  push:
    branches: [main, master]

permissions:
  contents: read
  pull-requests: write

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # The comparison needs the base commit.
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
      - run: pip install -r requirements.txt
      - run: closeout check --github
      - run: closeout verify

      # This reuses the campaigns that `verify` flew, and matters most when that has failed.
      - name: Compare with the base
        id: compare
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          closeout diff "$BASE" --verify --markdown > "$RUNNER_TEMP/comment.md"
          cat "$RUNNER_TEMP/comment.md" >> "$GITHUB_STEP_SUMMARY"

      # A fork's token cannot comment. Its comparison is in the run's summary.
      - name: Comment
        if: >-
          !cancelled() && steps.compare.outcome == 'success'
          && github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --body-file "$RUNNER_TEMP/comment.md" --edit-last --create-if-none

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: verification
          path: generated/

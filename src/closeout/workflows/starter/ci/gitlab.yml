closeout:
  image: python:3.12
  variables:
    GIT_DEPTH: "0"  # The comparison needs the base commit.
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - pip install -r requirements.txt
    - closeout check
    # The comparison reuses the campaigns that `verify` flew, and is wanted when that fails too.
    - closeout verify || status=$?
    - closeout diff "${CI_MERGE_REQUEST_DIFF_BASE_SHA:-HEAD}" --verify --markdown > changes.md
    - exit "${status:-0}"
  artifacts:
    when: always
    expose_as: closeout
    paths: [changes.md, generated/]

# Copy this file to .github/workflows/ and set the two values under `env`.
name: UCP schemas

on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]

permissions:
  contents: read

env:
  # The folder of your schemas.
  SCHEMAS: schemas
  # The git URL of the toolchain, pinned to a tag or a commit.
  TOOLCHAIN: git+https://github.com/OWNER/ucp-toolchain.git#COMMIT

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The first parent of the merge commit is the base of the pull request.
          fetch-depth: 2
          persist-credentials: false

      - uses: actions/setup-node@v4
        with:
          node-version: 22

      - name: Install ucpc
        id: install
        run: |
          npm install --prefix "$RUNNER_TEMP/ucpc" "$TOOLCHAIN"
          echo "$RUNNER_TEMP/ucpc/node_modules/.bin" >> "$GITHUB_PATH"

      - name: Lint
        run: ucpc lint "$SCHEMAS" --format github

      - name: Find breaking changes
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          FAIL_ON: ${{ contains(github.event.pull_request.labels.*.name, 'breaking-change') && 'never' || 'breaking' }}
        run: |
          base=$(git rev-parse --verify HEAD^1)
          if [ -z "$(git ls-tree "$base" -- "$SCHEMAS")" ]; then
            echo "The base has no $SCHEMAS, so there is nothing to break."
            exit 0
          fi
          ucpc diff "$base:$SCHEMAS" "$SCHEMAS" --format markdown --fail-on never >> "$GITHUB_STEP_SUMMARY"
          ucpc diff "$base:$SCHEMAS" "$SCHEMAS" --format github --fail-on "$FAIL_ON"

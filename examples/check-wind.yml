# Copy this to .github/workflows/ of a repository that holds an iecwind.toml and the set made from it.
# Set the repository variable IECWIND to where pip finds iecwind: a wheel, or a git URL with a commit.
# If only the .wnd files are committed, or another program wrote them, add --values to gen and drop the check step.
name: Wind inputs
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    env:
      IECWIND: ${{ vars.IECWIND }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "$IECWIND"
      - run: iecwind gen iecwind.toml --check --junit reports/wind.xml --plot reports/wind.png
      - run: iecwind check wind
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: wind-differences
          path: reports

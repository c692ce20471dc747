version: "2"
linters:
  default: standard
  enable: [copyloopvar, errorlint, gocritic, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    staticcheck:
      dot-import-whitelist:
        - github.com/mollify/mollify/internal/testutil
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
  exclusions:
    rules:
      # staticcheck holds the list of allowed dot imports.
      - linters: [revive]
        text: dot-imports
      # The stand-in has to spell its names as GoNB does.
      - linters: [revive, staticcheck]
        text: UniqueId
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

- id: cspc-check
  name: cspc check
  description: Lint constraint models.
  language: golang
  entry: cspc check --quiet
  files: (?i)\.(csp|json|csv|tsv|xlsx)$
  pass_filenames: false
- id: cspc-fmt
  name: cspc fmt
  description: Format constraint models.
  language: golang
  entry: cspc fmt
  files: \.csp$

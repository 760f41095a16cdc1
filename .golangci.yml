version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, exhaustive, gocritic, revive, unconvert, unparam]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*bufio.Writer).WriteString, (*bufio.Writer).WriteByte, (*bufio.Writer).Write]
    exhaustive:
      default-signifies-exhaustive: true
    # The layers of docs/architecture.md. Each rule names the folders that may not import one of them.
    depguard:
      rules:
        faces:
          files: ["**/internal/{cli,pipeline,advice,output,compile,check,formats,solver,syntax,ground,graph,file,util}/**", "!$test"]
          deny:
            - pkg: github.com/cspc-lang/cspc/lsp
            - pkg: github.com/cspc-lang/cspc/internal/lsp
            - pkg: github.com/cspc-lang/cspc/compile
            - pkg: github.com/cspc-lang/cspc/solver
            - pkg: github.com/cspc-lang/cspc/lang/check
        cli:
          files: ["**/internal/{pipeline,advice,output,compile,check,formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/cli]
        pipeline:
          files: ["**/internal/{advice,output,compile,check,formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/pipeline]
        advice:
          files: ["**/internal/{output,compile,check,formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/advice]
        output:
          files: ["**/internal/{compile,check,formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/output]
        compile:
          files: ["**/internal/{check,formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/compile]
        check:
          files: ["**/internal/{formats,solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/check]
        formats:
          files: ["**/internal/{solver,syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/formats]
        solver:
          files: ["**/internal/{syntax,ground,graph,file,util}/**", "**/lang/{grammar,ast,diag}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/solver]
        syntax:
          files: ["**/internal/{ground,graph,file,util}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/syntax]
          allow: [github.com/cspc-lang/cspc/internal/syntax/lex] # whoever spells a name must know what a name is
          list-mode: lax
        ground:
          files: ["**/internal/{graph,file,util}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/ground]
        graph:
          files: ["**/internal/{file,util}/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/graph]
        file:
          files: ["**/internal/util/**", "!$test"]
          deny: [pkg: github.com/cspc-lang/cspc/internal/file]
  exclusions:
    paths: [node_modules]
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

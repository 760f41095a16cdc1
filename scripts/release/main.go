// Command release builds what a release publishes: for each platform an archive of both programs
// with the MiniZinc solver, the VS Code extension, and one file of checksums.
//
// Run it from the repository's root as "go run ./scripts/release 1.2.3".
package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

const (
	allPlatforms    = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	versionVariable = "github.com/cspc-lang/cspc/internal/util/version.release"
	checksumFile    = "SHA256SUMS"
)

// shipped is what an archive holds beside the programs.
var shipped = []string{"LICENSE", "README.md", "docs", "examples"}

type release struct {
	Version     string   `arg:"" help:"The version, such as 1.2.3."`
	Platform    []string `default:"${all}" enum:"${all},host" placeholder:"OS/ARCH" help:"Only these of ${enum}."`
	NoExtension bool     `help:"Leave out the .vsix files, which need Node.js."`
	Out         string   `type:"path" default:"dist" placeholder:"DIR" help:"Where to write them."`
}

func main() {
	var r release
	parsed := kong.Parse(&r, kong.Name("release"), kong.Vars{"all": allPlatforms},
		kong.Description("Build archives of cspc and csp-lsp, the matching .vsix files, and their checksums."))
	parsed.FatalIfErrorf(r.build())
}

func (r release) build() error {
	r.Version = strings.TrimPrefix(r.Version, "v")
	if !regexp.MustCompile(`^\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`).MatchString(r.Version) {
		return fmt.Errorf("%q is not a version such as 1.2.3", r.Version)
	}
	if _, err := os.Stat("cmd/cspc"); err != nil {
		return fmt.Errorf("run this from the repository's root: %w", err)
	}
	if err := os.MkdirAll(r.Out, 0o755); err != nil {
		return err
	}
	steps := []func(system, architecture string) (file string, err error){r.archive}
	if !r.NoExtension {
		steps = append(steps, r.extension)
	}
	var built []string
	for _, platform := range r.Platform {
		system, architecture, _ := strings.Cut(platform, "/")
		if platform == "host" {
			system, architecture = runtime.GOOS, runtime.GOARCH
		}
		for _, step := range steps {
			file, err := step(system, architecture)
			if err != nil {
				return fmt.Errorf("%s: %w", platform, err)
			}
			fmt.Println(file)
			built = append(built, file)
		}
	}
	slices.Sort(built)
	return writeChecksums(filepath.Join(r.Out, checksumFile), slices.Compact(built))
}

// profile guides the compiler. It is no default.pgo, since that would have every test run compile all packages twice.
const profile = "scripts/release/cspc.pgo"

func (r release) archive(system, architecture string) (string, error) {
	programs, err := os.MkdirTemp("", "cspc-release-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(programs)
	build := exec.Command("go", "build", "-trimpath", "-pgo", profile, "-ldflags", "-s -w -X "+versionVariable+"="+r.Version, "-o", programs, "./cmd/...")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture)
	if err := run(build); err != nil {
		return "", err
	}
	top := strings.Join([]string{"cspc", r.Version, system, architecture}, "-")
	entries, err := collect(top, os.DirFS(programs), 0o755, ".")
	if err != nil {
		return "", err
	}
	documents, err := collect(top, os.DirFS("."), 0o644, shipped...)
	if err != nil {
		return "", err
	}
	solver, err := minizincSolver(top, system, r.Version)
	if err != nil {
		return "", err
	}
	extension, pack := ".tar.gz", packTar
	if system == "windows" {
		extension, pack = ".zip", packZip
	}
	packed, err := pack(slices.Concat(entries, documents, solver))
	if err != nil {
		return "", err
	}
	file := filepath.Join(r.Out, top+extension)
	return file, os.WriteFile(file, packed, 0o644)
}

func (r release) extension(system, architecture string) (string, error) {
	target := strings.NewReplacer("windows", "win32", "amd64", "x64").Replace(system + "-" + architecture)
	file := filepath.Join(r.Out, "cspc-"+target+"-"+r.Version+".vsix")
	return file, run(exec.Command("editors/vscode/scripts/package", "--target", target, "--version", r.Version, "--out", file))
}

// run shows a command's output only if it fails.
func run(command *exec.Cmd) error {
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	return nil
}

// writeChecksums writes what "sha256sum --check" reads.
func writeChecksums(to string, files []string) error {
	var sums []byte
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), filepath.Base(file))
	}
	return os.WriteFile(to, sums, 0o644)
}

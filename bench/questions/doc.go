// Package questions has the benchmarks of values, relax and --near. Each times the whole command.
//
//	go test ./bench/questions -bench . -benchtime 3x -rosters DIR
//
// DIR has a model.csp with the variable on[nurse, day], where 0 is a day off, and its instances as JSON files.
package questions

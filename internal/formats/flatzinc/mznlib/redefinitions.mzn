% cspc reads every built-in on integers and truth values. Set variables become arrays of truth values.
include "nosets.mzn";

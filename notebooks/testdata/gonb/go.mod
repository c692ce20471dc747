// A stand-in, for tests and linting only, with the few calls of gonbui that package nb makes.
module github.com/janpfeifer/gonb

go 1.26.0

package paper

// A printedRow is what the paper gives for one m, at k = 4. Zero marks a number
// that it does not give, and a source error O(10ᵖ) is 1eP.
type printedRow struct {
	place                                string
	burgers                              bool
	m                                    int
	epsilon, sourceError, orderP, orderQ float64
}

var printed = []printedRow{
	{"table1", false, 1, 6.5e-3, 1e-4, 1.56, 2.36},
	{"table1", false, 5, 4.0e-2, 1e-7, 5.42, 6.66},
	{"table1", false, 9, 9.5e-2, 1e-9, 7.48, 8.00},
	{"table1", false, 13, 1.5e-1, 1e-11, 7.32, 8.21},
	{"table1", false, 17, 2.1e-1, 1e-14, 8.15, 8.60},
	{"text", false, 7, 6.6e-2, 0, 6.45, 7.71},
	{"table2", true, 5, 4.0e-2, 1e-7, 4.42, 3.72},
	{"table2", true, 9, 9.5e-2, 1e-9, 5.31, 3.98},
	{"table2", true, 13, 1.5e-1, 1e-11, 5.34, 5.61},
	{"table2", true, 17, 2.1e-1, 1e-14, 5.24, 5.66},
	{"text", true, 13, 0, 0, 5.37, 0},
}

// printedFor returns the paper's first row for the study's equation and kernel.
func printedFor(s *Study) printedRow {
	for _, row := range printed {
		if row.burgers == s.problem.burgers && row.m == s.M && s.K == 4 && s.problem.Shape == nil {
			return row
		}
	}
	return printedRow{}
}
